import { fileRoute } from '../../lib/next/routes.ts';

export const dynamic = 'force-static';
export const { GET } = fileRoute('llms.txt');
