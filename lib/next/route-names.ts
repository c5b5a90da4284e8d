import { sha256 } from '../formats/api/page-json.ts';
import type { Variant } from '../http/accept.ts';
import { extensions, ownFolder } from '../http/urls.ts';

/** The site-wide files that have a handler of their own in `app/`. */
export const fixedRoutes: readonly string[] = [
  'rss.xml',
  'atom.xml',
  'feed.json',
  'sitemap.xml',
  'sitemap.md',
  'robots.txt',
  'llms.txt',
  'llms-full.txt',
  '.well-known/api-catalog',
];

export const notFoundFolder = `${ownFolder}/not-found`;

/** Under `next start`, unknown URLs are rewritten to this name, which answers 404. */
export function notFoundName(variant: Variant): string {
  return `${notFoundFolder}/page${extensions[variant]}`;
}

/**
 * The name under which Next exports a file. It is the file's own, unless Next would spoil that: it encodes
 * `#`, `?` and `%`, doubles a leading `index/`, overwrites `404.html`, and lengthens names as it works.
 */
export function exportedName(file: string): string {
  const segments = file.split('/');
  const isSpoiled =
    /[#?%]|^index\/|^404[./]|^_next\//.test(file) ||
    segments.some((segment) => Buffer.byteLength(segment) > 200) ||
    fixedRoutes.some((fixed) => file.startsWith(`${fixed}/`));
  return isSpoiled ? `${ownFolder}/renamed/${sha256(file)}.out` : file;
}
