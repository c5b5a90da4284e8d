import { statSync } from 'node:fs';
import path from 'node:path';
import { exportedName } from '../next/route-names.ts';
import type { Store } from '../store/store.ts';
import type { BuildCache } from './cache.ts';
import { keyOf, statOf } from './digests.ts';
import type { StagedApp } from './staged-app.ts';
import type { Advance } from './steps.ts';

declare module './cache.ts' {
  interface Remembered {
    /** The size and time that each rendered file has in the export, by the key of all that it was made from. */
    files: { size: number; mtimeMs: number };
  }
}

export interface ExportedFile {
  key: string;
  /** Where it is now: in the last export, if that has it as it should be. */
  source: string;
  size: number;
}

/** Has the route handlers render the files that the last export does not have, and says where every file is. */
export async function exportFiles(
  store: Store,
  cache: BuildCache,
  { app, out }: { app: StagedApp; out: string },
  advance: Advance,
): Promise<Map<string, ExportedFile>> {
  const { before } = cache.table('files');
  const frame = keyOf(store.site.index, store.theme);
  const everything = keyOf(
    frame,
    store.site.index.pages.map((page) => store.version(page)),
  );
  const files = new Map<string, ExportedFile>();
  const stale = new Set<string>();
  for (const { file, page, reads, inputs } of store.files.values()) {
    const shown = page ? [frame, store.version(page)] : reads.length === 0 ? frame : everything;
    const key = keyOf(file, inputs === undefined ? shown : [inputs, store.theme]);
    const [known, source] = [before.get(key), path.join(out, file)];
    const found = known && statOf(source);
    if (found && found.size === known.size && found.mtimeMs === known.mtimeMs) {
      files.set(file, { key, source, size: found.size });
    } else {
      files.set(file, { key, source: path.join(app.out, exportedName(file)), size: 0 });
      stale.add(file);
    }
  }
  if (stale.size === 0) return files;

  await app.export(new Set([...stale].map(exportedName)), advance);
  for (const [file, exported] of files) if (stale.has(file)) exported.size = statSync(exported.source).size;
  return files;
}

/** Notes the files as they are in a finished export. One that a host's step added to will not match, and is made again. */
export function rememberFiles(files: ReadonlyMap<string, ExportedFile>, cache: BuildCache, exported: string): void {
  const { now } = cache.table('files');
  for (const [file, { key, size }] of files)
    now.set(key, { size, mtimeMs: statSync(path.join(exported, file)).mtimeMs });
}
