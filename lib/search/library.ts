import { searchName } from '../formats/api/openapi.ts';
import type { Api, SearchQuery } from '../formats/api/schemas.ts';
import { fileUrl } from '../http/urls.ts';
import { Catalog, type SiteFiles } from './catalog.ts';
import { type EditionChoice, prefixFor } from './edition-choice.ts';
import { resultFor } from './result.ts';
import { SearchIndex } from './search-index.ts';

/** What has been read of one edition of a site. */
interface Shelf {
  catalog: Promise<Catalog>;
  index?: Promise<SearchIndex>;
}

/**
 * A site, to search and read. It loads nothing until it is asked, and starts afresh when the site changes.
 * Each language and version has an index of its own.
 */
export class Library {
  private readonly files: SiteFiles;
  private readonly shelves = new Map<string, Shelf>();
  private version: string | undefined;

  constructor(files: SiteFiles) {
    this.files = files;
  }

  async catalog(choice: EditionChoice = {}): Promise<Catalog> {
    return this.fromOneVersion(await this.prefixOf(choice), ({ catalog }) => catalog);
  }

  async search({ q, limit, page, ...filter }: SearchQuery): Promise<Api['SearchResults']> {
    const prefix = await this.prefixOf(filter);
    return this.fromOneVersion(prefix, async (shelf) => {
      const catalog = await shelf.catalog;
      shelf.index ??= SearchIndex.read(catalog, () => shelf !== this.shelves.get(prefix));
      const { hits, query } = (await shelf.index).search(q, catalog.matcher(filter));

      const totalPages = Math.max(1, Math.ceil(hits.length / limit));
      const linkTo = (number: number): string => {
        const given = Object.entries({ q, ...filter, limit, page: number }).filter(([, value]) => value);
        const parameters = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
        return `${fileUrl(catalog.scheme, searchName)}?${parameters}`;
      };
      return {
        query: q,
        page,
        totalPages,
        totalItems: hits.length,
        next: page < totalPages ? linkTo(page + 1) : null,
        prev: page > 1 ? linkTo(Math.min(page - 1, totalPages)) : null,
        items: hits.slice((page - 1) * limit, page * limit).map((hit) => resultFor(hit, query)),
      };
    });
  }

  private async prefixOf(choice: EditionChoice): Promise<string> {
    return choice.language || choice.version ? prefixFor((await this.catalog()).site, choice) : '';
  }

  /** What was read while a build replaced the site may be part of each, so it is read again. */
  private async fromOneVersion<T>(prefix: string, use: (shelf: Shelf) => Promise<T>): Promise<T> {
    for (let triesLeft = 5; ; triesLeft--) {
      const version = await this.files.version();
      if (this.version !== version) this.shelves.clear();
      this.version = version;
      const shelf = this.shelves.get(prefix) ?? { catalog: Catalog.read(this.files, prefix) };
      this.shelves.set(prefix, shelf);
      const isLast = async (): Promise<boolean> => triesLeft === 0 || (await this.files.version()) === version;
      try {
        const result = await use(shelf);
        if (await isLast()) return result;
      } catch (error) {
        // The cause may pass, so a failure is not kept.
        if (this.shelves.get(prefix) === shelf) this.shelves.delete(prefix);
        if (await isLast()) throw error;
      }
    }
  }
}
