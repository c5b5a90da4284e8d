import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { contentHash, pageSummary } from '../formats/api/page-json.ts';
import type { Page } from '../site/model.ts';
import type { Site } from '../site/site.ts';
import { BodyLog } from '../store/body-log.ts';
import { readBody, Store, type StoreIndex, writeIndex } from '../store/store.ts';
import type { Feature } from '../theme/assets.ts';
import type { BuildCache } from './cache.ts';
import type { CheckedSite } from './check.ts';
import { keyOf } from './digests.ts';
import type { StoredBody } from './jobs.ts';
import type { Renderer } from './renderer.ts';
import { storeSearch, storeTheme } from './write-store.ts';

declare module './cache.ts' {
  interface Remembered {
    hashes: string;
    search: [name: string, object: string][];
  }
}

/** A store whose objects stay in the cache. Its index is written at once, and bodies follow. The search index comes later. */
export class CachedStore {
  private readonly site: Site;
  private readonly renderer: Renderer;
  private readonly cache: BuildCache;
  private readonly index: StoreIndex;
  private readonly log: BodyLog;
  private readonly used = new Set<Feature>();

  constructor({ site, copies }: CheckedSite, renderer: Renderer, cache: BuildCache, folder: string) {
    this.site = site;
    this.renderer = renderer;
    this.cache = cache;
    this.index = { site: site.index, theme: renderer.theme, bodies: {}, copies: [...copies] };
    this.log = new BodyLog(folder);
    mkdirSync(folder, { recursive: true });
    writeIndex(folder, this.index);
  }

  add(page: Page, { object, needs }: StoredBody): void {
    const { before, now } = this.cache.table('hashes');
    const key = keyOf(path.basename(object), page, pageSummary(this.site, page, ''));
    const hash = before.get(key) ?? contentHash(this.site, page, readBody(object));
    now.set(key, hash);
    for (const feature of needs) this.used.add(feature);
    this.index.bodies[page.path] = { object, hash };
    this.log.add(page.path, { object, hash });
  }

  /** The store, once every page has been added, with the theme's files that those pages need. */
  whole(): Store {
    const theme = storeTheme(this.renderer, this.used, this.cache.folder);
    for (const [, file] of theme) this.cache.keep(path.basename(file));
    return new Store({ ...this.index, copies: [...this.index.copies, ...theme] });
  }
}

/** The files of the search index: their names in the export, and where they are. */
export async function searchInCache(store: Store, cache: BuildCache): Promise<StoreIndex['copies']> {
  const { before, now } = cache.table('search');
  const key = keyOf(
    store.site.index,
    store.site.index.pages.map((page) => store.version(page)),
  );
  const known = before.get(key);
  const files = known?.every(([, object]) => cache.holds(object))
    ? known
    : (await storeSearch(store, cache.folder)).map(([name, file]): [string, string] => [name, path.basename(file)]);
  now.set(key, files);
  return files.map(([name, object]) => [name, cache.keep(object)]);
}
