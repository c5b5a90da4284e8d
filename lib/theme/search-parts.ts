import type { Page } from '../site/model.ts';
import type { Site } from '../site/site.ts';

/** Pagefind needs some 200 MB for each thousand pages of an index, so a larger one is made in parts. */
const pagesPerPart = 1500;

/** It counts generated pages too, so that a page can work it out without going through them all. */
export function searchPartCount(site: Site): number {
  return Math.max(1, Math.ceil(site.whole.shown.length / pagesPerPart));
}

/** A reader can find whatever the navigation has, translated or not. Pages are dealt out, so that parts rank alike. */
export function searchParts(site: Site): Page[][] {
  const [pages, count] = [site.whole.shown, searchPartCount(site)];
  const written = pages.filter(({ source }) => source !== undefined);
  // An index of nothing cannot be loaded.
  const indexed = written.length >= count ? written : pages;
  return Array.from({ length: count }, (_, part) => indexed.filter((_, index) => index % count === part));
}
