import { notFoundRoute } from '../../../../lib/next/routes.ts';

export const dynamic = 'force-static';
export const dynamicParams = false;
export const { GET, generateStaticParams } = notFoundRoute();
