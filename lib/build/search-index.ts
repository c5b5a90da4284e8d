import type { Body } from '../formats/body/model.ts';
import { searchDocument } from '../formats/search-document.ts';
import { pageHref } from '../http/urls.ts';
import type { Page } from '../site/model.ts';
import type { Site } from '../site/site.ts';
import { searchFolderOf } from '../theme/assets.ts';
import { searchParts } from '../theme/search-parts.ts';

type BodyOf = (page: Page) => Body | Promise<Body>;

/** Pagefind also writes search boxes of its own, and a worker that the theme does not start. */
const unused = /^pagefind-.*\.(?:js|css)$/;

/** Beyond this many pages they share files, since some hosts limit how many files a site has. */
const mostFragments = 2000;

/** Pagefind's library has one process for all its callers, so they take turns. */
let turn: Promise<unknown> = Promise.resolve();

/** The files that the search dialog reads, by their names in the export. Unlisted pages are left out. */
export function indexForSearch(site: Site, bodyOf: BodyOf): Promise<Map<string, Uint8Array>> {
  const files = turn.then(() => indexEditions(site, bodyOf));
  turn = files.catch(() => undefined);
  return files;
}

async function indexEditions({ editions }: Site, bodyOf: BodyOf): Promise<Map<string, Uint8Array>> {
  const pagefind = await import('pagefind');
  try {
    const files: (readonly [string, Uint8Array])[] = [];
    for (const edition of editions) {
      const parts = searchParts(edition);
      for (const [part, pages] of parts.entries()) {
        const folder = searchFolderOf(edition.index) + (part > 0 ? `/${part}` : '');
        const made = await indexPages(pagefind, edition, pages, Math.ceil(mostFragments / parts.length), bodyOf);
        for (const [name, content] of made) files.push([`${folder}/${name}`, content]);
      }
    }
    return new Map(files);
  } finally {
    await pagefind.close();
  }
}

async function indexPages(
  pagefind: typeof import('pagefind'),
  site: Site,
  indexed: readonly Page[],
  maxFragments: number,
  bodyOf: BodyOf,
): Promise<(readonly [string, Uint8Array])[]> {
  const { language, scheme } = site.index;
  // Pagefind would cut these into words again, and not as the browser does. Their other words are mostly English.
  const forceLanguage = /^(?:zh|ja|th)\b/i.test(language) ? 'en' : language.toLowerCase();
  const excludeSelectors = ['.katex-mathml', '.diagram', '.tabs > div > .title', '[data-footnote-backref]'];
  const { index, errors } = await pagefind.createIndex({ forceLanguage, excludeSelectors, maxFragments });
  if (!index) throw failure(errors);

  for (let start = 0; start < indexed.length; start += 32) {
    const added = [];
    for (const page of indexed.slice(start, start + 32)) {
      const content = searchDocument(site, page, await bodyOf(page));
      added.push(index.addHTMLFile({ url: pageHref(scheme, page.path), content }));
    }
    const faults = (await Promise.all(added)).flatMap((result) => result.errors);
    if (faults.length > 0) throw failure(faults);
  }

  const made = await index.getFiles();
  if (made.errors.length > 0) throw failure(made.errors);
  await index.deleteIndex();
  return made.files
    .map(({ path, content }) => [path.replaceAll('\\', '/'), content] as const)
    .filter(([name]) => !unused.test(name))
    .sort(([a], [b]) => (a < b ? -1 : 1));
}

function failure(errors: readonly string[]): Error {
  return new Error(
    `The search index could not be made: ${errors.join(' ')} To build without it, set "search" to false.`,
  );
}
