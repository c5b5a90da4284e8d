import type { Page } from '../site/model.ts';
import type { Site } from '../site/site.ts';

/** The pages above a page, from the top, without the home page. */
export function crumbsOf(site: Site, page: Page): { path: string; title: string }[] {
  const parent = page.archive && site.page(page.parent ?? site.home);
  if (parent) return parent.path === site.home || parent.unlisted ? [] : [...crumbsOf(site, parent), parent];
  return site.trail(page).filter(({ path, linked }) => linked && path !== site.home && path !== page.path);
}
