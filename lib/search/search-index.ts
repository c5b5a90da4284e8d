import { setImmediate as breathe } from 'node:timers/promises';
import { pagePathOf } from '../http/urls.ts';
import { Refusal } from '../limits/refusal.ts';
import { type Catalog, type ListedPage, pathnameOf } from './catalog.ts';
import { type IndexedPage, indexPage, termsOf } from './indexed-page.ts';
import { parseQuery, type Query } from './query.ts';
import { type Hit, type Norms, rank } from './ranking.ts';
import { Shortlist } from './shortlist.ts';
import { Vocabulary } from './vocabulary.ts';

/** How many pages are read closely for one query. */
const shortlisted = 100;

/** Finds in two steps, so that a query takes little longer on a large site: likely pages, then their best sections. */
export class SearchIndex {
  private readonly pages: IndexedPage[] = [];
  private readonly vocabulary = new Vocabulary();
  private readonly shortlist = new Shortlist(this.vocabulary);
  private readonly norms: Norms = { vocabularySize: 0, pageLength: 0, sectionLength: 0 };

  /** Lets other work run between pages, and gives up once `isStale`. */
  static async read(catalog: Catalog, isStale: () => boolean): Promise<SearchIndex> {
    const index = new SearchIndex();
    const { pages, vocabulary, shortlist, norms } = index;
    const pause = async (): Promise<void> => {
      await breathe();
      if (isStale()) throw new Refusal(503, 'The site is changing. Try again.', { 'Retry-After': '5' });
    };

    const linksTo = new Map<string, { count: number; terms: number[] }>();
    for (const listed of catalog.pages) {
      await pause();
      const json = await catalog.page(listed.path);
      if (!json) throw new Error(`The JSON of the page ${listed.path} is missing or damaged.`);
      const page = indexPage(listed, json, catalog.site.url, vocabulary);
      pages.push(page);
      for (const { url, text, internal } of page.isListing ? [] : json.links) {
        const target = pagePathOf((internal && pathnameOf(catalog.scheme, url)) || listed.path);
        if (target === listed.path) continue;
        const links = linksTo.get(target) ?? { count: 0, terms: [] };
        linksTo.set(target, links);
        links.count++;
        // A link to one section says little of the whole page.
        if (!url.includes('#')) termsOf(text, vocabulary, 'body', links.terms);
      }
    }

    for (const [id, page] of pages.entries()) {
      await pause();
      const { count = 0, terms = [] } = linksTo.get(page.listed.path) ?? {};
      page.linksIn = count;
      page.linkTexts = Uint32Array.from(terms);
      shortlist.add(id, page);
    }
    vocabulary.finish();
    const total = (measure: (page: IndexedPage) => number): number =>
      pages.reduce((sum, page) => sum + measure(page), 0);
    const length = total(({ terms }) => terms.length);
    norms.vocabularySize = vocabulary.size;
    norms.pageLength = length / pages.length;
    norms.sectionLength = length / total(({ sections }) => sections.length);
    return index;
  }

  /** The sections that match, the best first. */
  search(text: string, isWanted: (page: ListedPage) => boolean): { hits: Hit[]; query: Query } {
    const query = parseQuery(text, this.vocabulary);
    const wanted = this.pages.map(({ listed }) => isWanted(listed));
    const ids = this.shortlist.pick(query, (id) => wanted[id] === true, shortlisted);
    const pages = ids.flatMap((id) => this.pages[id] ?? []);
    return { hits: rank(query, pages, this.norms), query };
  }
}
