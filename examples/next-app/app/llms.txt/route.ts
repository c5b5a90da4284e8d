import { fileRoute } from 'trifold/next';

export const dynamic = 'force-static';
export const { GET } = fileRoute('llms.txt');
