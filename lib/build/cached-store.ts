import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { contentHash, pageSummary } from '../formats/api/page-json.ts';
import { readBody, Store, type StoreIndex, writeIndex } from '../store/store.ts';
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

/** Writes a store's index to `folder`, for objects that stay in the cache. The search index comes later. */
export function storeInCache(
  checked: CheckedSite,
  rendered: readonly StoredBody[],
  renderer: Renderer,
  cache: BuildCache,
  folder: string,
): Store {
  const { site } = checked;
  const { before, now } = cache.table('hashes');
  const bodies: StoreIndex['bodies'] = {};
  for (const [index, page] of site.index.pages.entries()) {
    const object = rendered[index]?.object ?? '';
    const key = keyOf(path.basename(object), page, pageSummary(site, page, ''));
    const hash = before.get(key) ?? contentHash(site, page, readBody(object));
    now.set(key, hash);
    bodies[page.path] = { object, hash };
  }
  const theme = storeTheme(renderer, new Set(rendered.flatMap(({ needs }) => needs)), cache.folder);
  for (const [, file] of theme) cache.keep(path.basename(file));
  const index = { site: site.index, theme: renderer.theme, bodies, copies: [...checked.copies, ...theme] };
  mkdirSync(folder, { recursive: true });
  writeIndex(folder, index);
  return new Store(index);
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
