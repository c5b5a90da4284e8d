import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { LRUCache } from 'lru-cache';
import { z } from 'zod';
import { type Body, bodySchema } from '../formats/body/model.ts';
import { planFiles, type SiteFile } from '../formats/files.ts';
import type { Publication, Rendered } from '../formats/publication.ts';
import { type Page, siteIndexSchema } from '../site/model.ts';
import { Site } from '../site/site.ts';
import { type ThemeAssets, themeAssetsSchema } from '../theme/assets.ts';
import { BodyLog, type BodyRef, bodyRefSchema } from './body-log.ts';

/*
 * Next loads modules anew in each worker and route bundle, so the content is compiled once, beforehand,
 * into a small index and one object for each page, named by its hash.
 */

const storeIndexSchema = z.object({
  site: siteIndexSchema,
  theme: themeAssetsSchema,
  /** By the path of the page. Those that it lacks will come in the log. */
  bodies: z.record(z.string(), bodyRefSchema),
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
  return new Store(
    withPaths(index, (file) => path.resolve(/* turbopackIgnore: true */ folder, file)),
    new BodyLog(folder),
  );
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
  private readonly bodies: Map<string, BodyRef>;
  private readonly log: BodyLog | undefined;
  /** A page's variants are rendered close together. */
  private readonly recent = new LRUCache<string, Body>({ max: 16 });

  constructor({ site, theme, bodies, copies }: StoreIndex, log?: BodyLog) {
    this.site = new Site(site);
    this.theme = theme;
    this.bodies = new Map(Object.entries(bodies));
    this.log = log;
    this.copies = new Map(copies);
    this.files = new Map(
      planFiles(this.site).flatMap((entry) => (this.copies.has(entry.file) ? [] : [[entry.file, entry]])),
    );
  }

  /** Waits for the bodies that the file reads, if the build is still at them. */
  async render(file: SiteFile): Promise<Rendered> {
    for (const { path } of file.reads) {
      while (this.log && !this.bodies.has(path)) {
        for (const [page, body] of this.log.news()) this.bodies.set(page, body);
        // The timer must not keep a worker alive whose build is gone.
        if (!this.bodies.has(path)) await sleep(20, undefined, { ref: false });
      }
    }
    return file.render(this);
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

  private stored({ path }: Page): BodyRef {
    const stored = this.bodies.get(path);
    if (!stored) throw new TypeError(`Expected the store to hold the page ${path}.`);
    return stored;
  }
}
