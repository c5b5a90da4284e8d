import { searchName } from '../formats/api/openapi.ts';
import type { Api, SearchQuery } from '../formats/api/schemas.ts';
import { fileUrl } from '../http/urls.ts';
import { Catalog, type SiteFiles } from './catalog.ts';
import { resultFor } from './result.ts';
import { SearchIndex } from './search-index.ts';

/** What has been read of one version of a site. */
interface Edition {
  version: string;
  catalog: Promise<Catalog>;
  index?: Promise<SearchIndex>;
}

/** A site, to search and read. It loads nothing until it is asked, and starts afresh when the site changes. */
export class Library {
  private readonly files: SiteFiles;
  private edition: Edition | undefined;

  constructor(files: SiteFiles) {
    this.files = files;
  }

  catalog(): Promise<Catalog> {
    return this.fromOneEdition(({ catalog }) => catalog);
  }

  search({ q, limit, page, ...filter }: SearchQuery): Promise<Api['SearchResults']> {
    return this.fromOneEdition(async (edition) => {
      const catalog = await edition.catalog;
      edition.index ??= SearchIndex.read(catalog, () => edition !== this.edition);
      const { hits, terms } = (await edition.index).search(q, catalog.matcher(filter));

      const totalPages = Math.max(1, Math.ceil(hits.length / limit));
      const linkTo = (number: number): string => {
        const given = Object.entries({ q, ...filter, limit, page: number }).filter(([, value]) => value);
        const query = new URLSearchParams(given.map(([name, value]) => [name, String(value)]));
        return `${fileUrl(catalog.scheme, searchName)}?${query}`;
      };
      return {
        query: q,
        page,
        totalPages,
        totalItems: hits.length,
        next: page < totalPages ? linkTo(page + 1) : null,
        prev: page > 1 ? linkTo(Math.min(page - 1, totalPages)) : null,
        items: hits.slice((page - 1) * limit, page * limit).map((hit) => resultFor(hit, terms)),
      };
    });
  }

  /** What was read while a build replaced the site may be part of each, so it is read again. */
  private async fromOneEdition<T>(use: (edition: Edition) => Promise<T>): Promise<T> {
    for (let triesLeft = 3; ; triesLeft--) {
      const version = await this.files.version();
      if (this.edition?.version !== version) this.edition = { version, catalog: Catalog.read(this.files) };
      const { edition } = this;
      const isLast = async (): Promise<boolean> => triesLeft === 0 || (await this.files.version()) === version;
      try {
        const result = await use(edition);
        if (await isLast()) return result;
      } catch (error) {
        // The cause may pass, so a failure is not kept.
        if (this.edition === edition) this.edition = undefined;
        if (await isLast()) throw error;
      }
    }
  }
}
