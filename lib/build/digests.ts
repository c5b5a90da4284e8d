import { createHash, randomUUID } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { largestFile } from '../source/decode.ts';
import { sha256 } from '../source/digest.ts';

/** A key for whatever these values decide. */
export function keyOf(...values: unknown[]): string {
  return sha256(JSON.stringify(values));
}

/** What one build finds in the files that it reads. It goes by content, so a cache survives a fresh checkout. */
export class Digests {
  private readonly started = Date.now();
  private readonly known = new Map<string, string>();

  /** A file that was saved during the build may have been read before or after, so it matches nothing. */
  of(file: string): string {
    const digest = this.known.get(file) ?? this.read(file);
    this.known.set(file, digest);
    return digest;
  }

  /** For a file that has just been read, however long ago it was first looked at. */
  again(file: string): string {
    this.known.delete(file);
    return this.of(file);
  }

  /** Whether each file still has its digest. */
  hold(digests: readonly (readonly [file: string, digest: string])[]): boolean {
    return digests.every(([file, digest]) => this.of(file) === digest);
  }

  private read(file: string): string {
    try {
      const stats = statOf(file);
      if (!stats?.isFile()) return '';
      const content = stats.size > largestFile ? stampOf(file) : sha256(readFileSync(file));
      return statSync(file).ctimeMs > this.started ? randomUUID() : keyOf(realpathSync.native(file), content);
    } catch {
      return randomUUID();
    }
  }
}

/** Nothing if the file is missing, or its name runs through another file. */
export function statOf(file: string): Stats | undefined {
  try {
    return statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** Differs once a file has been written to. It is for files that may be too large to read. */
export function stampOf(file: string): string {
  const stats = statOf(file);
  return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : '';
}

/** The names of the files below a folder, with forward slashes. A checkout's `.git` is none of them. */
export function filesIn(folder: string, prefix = ''): string[] {
  if (!statOf(folder)?.isDirectory()) return [];
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.name === '.git') return [];
    return entry.isDirectory()
      ? filesIn(path.join(folder, entry.name), `${prefix}${entry.name}/`)
      : prefix + entry.name;
  });
}

/** Differs once a file below one of the folders has been written to, added or removed. */
export function stampOfFolders(folders: readonly string[]): string {
  // Not `stampOf`: a file's change time also moves when a hard link to it goes.
  const stamps = folders.flatMap((folder) =>
    filesIn(folder).map((name) => {
      const { size, mtimeMs } = statOf(path.join(folder, name)) ?? {};
      return [name, size, mtimeMs];
    }),
  );
  return keyOf(stamps);
}

const manifestSchema = z.object({ version: z.string(), dependencies: z.record(z.string(), z.string()).default({}) });

/** Differs for any other Trifold, dependency or Node, any of which may render otherwise. */
export function codeVersion(): string {
  const own = fileURLToPath(new URL('..', import.meta.url));
  const manifestIn = (folder: string): z.infer<typeof manifestSchema> =>
    manifestSchema.parse(JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8')));
  const places = createRequire(import.meta.url).resolve.paths('next') ?? [];
  const versions = Object.keys(manifestIn(path.dirname(own)).dependencies).map((name) => {
    const folder = places.map((place) => path.join(place, name)).find((candidate) => existsSync(candidate));
    return folder && manifestIn(folder).version;
  });
  const code = createHash('sha256');
  for (const name of filesIn(own)) code.update(readFileSync(path.join(own, name)));
  return keyOf(process.version, versions, code.digest('hex'));
}
