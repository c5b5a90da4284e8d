import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { type Body, bodySchema } from '../formats/body/model.ts';
import { planFiles, type SiteFile } from '../formats/files.ts';
import type { Publication } from '../formats/publication.ts';
import { type Page, siteIndexSchema } from '../site/model.ts';
import { Site } from '../site/site.ts';
import { type ThemeAssets, themeAssetsSchema } from '../theme/assets.ts';

/*
 * Next loads modules anew in each worker and route bundle, so the content is compiled once, beforehand,
 * into a small index and one object for each page, named by its hash.
 */

const storeIndexSchema = z.object({
  site: siteIndexSchema,
  theme: themeAssetsSchema,
  /** For each page's path, the object that holds its body, and its content hash. */
  bodies: z.record(z.string(), z.object({ object: z.string(), hash: z.string() })),
  /** The files that are published as they are: their name in the export, and where they are on disk. */
  copies: z.array(z.tuple([z.string(), z.string()])),
});
export type StoreIndex = z.infer<typeof storeIndexSchema>;

/** The store's own files are named from its folder, so that it can be moved. */
export function writeIndex(folder: string, index: StoreIndex): void {
  const inside = path.join(folder, path.sep);
  const movable = withPaths(index, (file) => (file.startsWith(inside) ? file.slice(inside.length) : file));
  writeFileSync(path.join(folder, 'index.json'), JSON.stringify(movable));
}

export function openStore(folder: string): Store {
  const index = storeIndexSchema.parse(readJson(path.join(folder, 'index.json')));
  return new Store(withPaths(index, (file) => path.resolve(/* turbopackIgnore: true */ folder, file)));
}

function withPaths(index: StoreIndex, change: (file: string) => string): StoreIndex {
  const bodies = Object.entries(index.bodies).map(([page, body]) => [page, { ...body, object: change(body.object) }]);
  const copies = index.copies.map(([name, file]): [string, string] => [name, change(file)]);
  return { ...index, bodies: Object.fromEntries(bodies), copies };
}

export function readBody(object: string): Body {
  return bodySchema.parse(readJson(object));
}

function readJson(file: string): unknown {
  // Without the comment, Turbopack takes a computed path to mean that the whole project must be traced.
  return JSON.parse(readFileSync(/* turbopackIgnore: true */ file, 'utf8'));
}

export class Store implements Publication {
  readonly site: Site;
  readonly theme: ThemeAssets;
  /** The files that are rendered, by name. A copy takes the place of one with the same name. */
  readonly files: ReadonlyMap<string, SiteFile>;
  readonly copies: ReadonlyMap<string, string>;
  private readonly bodies: StoreIndex['bodies'];
  /** A page's variants are rendered close together. */
  private readonly recent = new LRUCache<string, Body>({ max: 16 });

  constructor({ site, theme, bodies, copies }: StoreIndex) {
    this.site = new Site(site);
    this.theme = theme;
    this.bodies = bodies;
    this.copies = new Map(copies);
    this.files = new Map(
      planFiles(this.site).flatMap((entry) => (this.copies.has(entry.file) ? [] : [[entry.file, entry]])),
    );
  }

  body(page: Page): Body {
    const { object } = this.stored(page);
    const body = this.recent.get(object) ?? readBody(object);
    this.recent.set(object, body);
    return body;
  }

  hash(page: Page): string {
    return this.stored(page).hash;
  }

  /** Differs whenever `body` or `hash` would. */
  version(page: Page): string {
    const { object, hash } = this.stored(page);
    return path.basename(object) + hash;
  }

  private stored({ path }: Page): StoreIndex['bodies'][string] {
    const stored = this.bodies[path];
    if (!stored) throw new TypeError(`Expected the store to hold the page ${path}.`);
    return stored;
  }
}
