import { decodePath } from '../http/urls.ts';
import { loadRuntime } from './load-runtime.ts';
import type { Page, PageFilter, PageInfo } from './page-types.ts';

/** The site's pages, in the order of its navigation. */
export async function getPages(filter?: PageFilter): Promise<PageInfo[]> {
  return (await loadRuntime()).pages(filter);
}

/** A page with its content, by its path or by the parameter of a catch-all route. */
export async function getPage(slug: string | readonly string[] = []): Promise<Page | undefined> {
  const runtime = await loadRuntime();
  if (typeof slug === 'string') return runtime.page(slug);
  // Next does not always decode a page's parameters.
  const path = `/${slug.join('/')}`;
  return runtime.page(decodePath(path) ?? path) ?? runtime.page(path);
}
