import { pageSummary } from '../formats/api/page-json.ts';
import { notFoundPath } from '../site/model.ts';
import type { Site } from '../site/site.ts';
import type { PageFilter, PageInfo } from './page-types.ts';

/** Listed pages come in the order of the navigation, and unlisted ones after them. Nothing is rendered. */
export function pageInfo(site: Site, { section, tag, unlisted }: PageFilter = {}): PageInfo[] {
  const listed = new Set(site.whole.pages);
  const others = unlisted ? site.index.pages.filter((page) => !listed.has(page) && page.path !== notFoundPath) : [];
  return [...listed, ...others].flatMap((page) => {
    const { hash: _hash, ...summary } = pageSummary(site, page, '');
    if (section !== undefined && summary.section !== section) return [];
    if (tag !== undefined && !page.tags.some(({ name, slug }) => name === tag || slug === tag)) return [];
    return { ...summary, unlisted: page.unlisted, slug: page.path.split('/').filter(Boolean) };
  });
}
