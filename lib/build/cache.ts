import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { sha256 } from '../source/digest.ts';
import { codeVersion, Digests } from './digests.ts';
import { abandoned, inWorkspace, prepareCache, remove } from './workspace.ts';

/** What is remembered, by the name of its table. The module that fills a table declares it here. */
// biome-ignore lint/suspicious/noEmptyInterface: other modules add to it.
export interface Remembered {}

type Table<Name extends keyof Remembered> = Map<string, Remembered[Name]>;

/**
 * What one build leaves for the next: tables of results by the key of their inputs, and objects named by the hash of
 * their content. Nothing is used unless its checksum holds, so damage only costs time.
 */
export class BuildCache {
  readonly folder: string;
  readonly digests = new Digests();
  private readonly version = codeVersion();
  private readonly tables = new Map<keyof Remembered, { before: Map<string, unknown>; now: Map<string, unknown> }>();
  private readonly objects = new Set<string>();

  constructor(folder: string) {
    this.folder = folder;
  }

  /** What the last build remembered, and what this one will. A table that is opened keeps only what is put in `now`. */
  table<Name extends keyof Remembered>(name: Name): { before: Table<Name>; now: Table<Name> } {
    const table = this.tables.get(name) ?? { before: this.read(name), now: new Map() };
    this.tables.set(name, table);
    // The checksum covers the code that wrote the table, and so its types.
    return table as { before: Table<Name>; now: Table<Name> };
  }

  /** Where an object is. The next build will have it too. */
  keep(object: string): string {
    this.objects.add(object);
    return path.join(this.folder, 'objects', object);
  }

  /** Whether an object is there, and whole. */
  holds(object: string): boolean {
    try {
      return this.objects.has(object) || sha256(readFileSync(path.join(this.folder, 'objects', object))) === object;
    } catch {
      return false;
    }
  }

  /** Writes the tables down, and drops the objects that this build had no use for. */
  save(): void {
    for (const [name, { now }] of this.tables) {
      const bytes = serialize(now);
      writeFileSync(path.join(this.folder, name), Buffer.concat([Buffer.from(this.checksum(bytes)), bytes]));
    }
    const folder = path.join(this.folder, 'objects');
    for (const name of readdirSync(folder)) if (!this.objects.has(name)) remove(path.join(folder, name));
  }

  private read(name: string): Map<string, unknown> {
    try {
      const file = readFileSync(path.join(this.folder, name));
      const bytes = file.subarray(64);
      if (file.toString('latin1', 0, 64) === this.checksum(bytes)) return deserialize(bytes);
    } catch {
      // It is missing, or is no file.
    }
    remove(path.join(this.folder, name));
    return new Map();
  }

  private checksum(bytes: Uint8Array): string {
    return sha256(this.version + sha256(bytes));
  }
}

/**
 * Gives `work` the cache and an empty folder. The cache is taken by moving it, which only one build can do; another
 * at the same time starts from nothing. So there is no lock to wait for, and none for a killed build to leave behind.
 */
export async function withCache<T>(
  cacheDir: string,
  work: (cache: BuildCache, scratch: string) => Promise<T>,
): Promise<T> {
  const isNew = !existsSync(cacheDir);
  prepareCache(cacheDir);
  const resting = path.join(cacheDir, 'cache');
  for (const killed of abandoned(cacheDir, 'build-')) tryMove(path.join(killed, 'cache'), resting);
  try {
    return await inWorkspace(cacheDir, 'build-', async (workspace) => {
      const folder = path.join(workspace, 'cache');
      tryMove(resting, folder);
      prepareObjects(folder);
      try {
        return await work(new BuildCache(folder), workspace);
      } finally {
        // A first build that fails has saved nothing but objects.
        if (readdirSync(folder).length > 1) tryMove(folder, resting);
      }
    });
  } finally {
    if (isNew && readdirSync(cacheDir).length === 1) remove(cacheDir);
  }
}

function tryMove(from: string, to: string): void {
  try {
    renameSync(from, to);
  } catch {
    // Another build was first.
  }
}

/** Starts afresh if anything stands where a folder or an object belongs. */
function prepareObjects(folder: string): void {
  const objects = path.join(folder, 'objects');
  try {
    if (readdirSync(objects, { withFileTypes: true }).every((entry) => entry.isFile())) return;
  } catch {
    // There is no cache yet.
  }
  remove(folder);
  mkdirSync(objects, { recursive: true });
}
