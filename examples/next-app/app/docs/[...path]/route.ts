import { siteRoute } from 'trifold/next';

export const { GET, generateStaticParams } = siteRoute();
