import { ownRoutes } from '../../lib/next/route-names.ts';
import { siteRoute } from '../../lib/next/routes.ts';

export const dynamic = 'force-static';
export const dynamicParams = false;
export const { GET, generateStaticParams } = siteRoute({ except: ownRoutes });
