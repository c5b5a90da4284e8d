import { readFileSync, realpathSync, type Stats, statSync } from 'node:fs';
import path from 'node:path';
import { z } from 'zod';
import { usageError } from '../diagnostics/diagnostic.ts';
import { type ExportManifest, exportFormat, exportManifestSchema, manifestFile } from '../http/export-manifest.ts';
import type { RoutedSite } from '../http/route.ts';

export interface ServedSite extends RoutedSite {
  llmsFile: string;
  contentSecurityPolicy?: string;
}

export function servedSite({ redirects, ...manifest }: ExportManifest, has: (file: string) => boolean): ServedSite {
  return { ...manifest, has, redirects: new Map(redirects.map(({ from, to }) => [from, to])) };
}

/** An export on disk. Every look-up goes to the disk, so a new build is served as soon as it is in place. */
export class ExportFolder {
  private readonly root: string;
  private current: { version: string; site: ServedSite };

  /** Throws a `TrifoldError` if the folder is not an export. */
  constructor(root: string) {
    this.root = path.resolve(root);
    this.current = this.read();
  }

  site(): ServedSite {
    const stats = this.stat(manifestFile);
    if (stats && versionOf(stats) !== this.current.version) this.current = this.read();
    return this.current.site;
  }

  /** Hidden files are not served: an export may be a git checkout. */
  stat(file: string): Stats | undefined {
    if (/(?:^|\/)\./.test(file.replace(/^\.well-known\//, ''))) return undefined;
    try {
      const stats = statSync(`${this.root}/${file}`, { throwIfNoEntry: false });
      return stats?.isFile() ? stats : undefined;
    } catch {
      // The name is too long, or runs through a file.
      return undefined;
    }
  }

  /** Where a file really is, unless a symbolic link leads out of the export. */
  locate(file: string): string | undefined {
    const real = realpathSync.native(path.join(this.root, file));
    return real.startsWith(realpathSync.native(this.root) + path.sep) ? real : undefined;
  }

  private read(): { version: string; site: ServedSite } {
    const stats = this.stat(manifestFile);
    if (!stats) {
      const hint = 'Run "trifold build" first, or name the folder that it wrote.';
      throw usageError({ code: 'not-an-export', file: this.root, message: 'There is no Trifold export here.', hint });
    }
    const manifest = readManifest(path.join(this.root, manifestFile));
    return { version: versionOf(stats), site: servedSite(manifest, (file) => this.stat(file) !== undefined) };
  }
}

/** Differs whenever a file has been replaced or written to. */
export function versionOf({ ino, size, mtimeMs, ctimeMs }: Stats): string {
  return `${ino}-${size}-${mtimeMs}-${ctimeMs}`;
}

function readManifest(file: string): ExportManifest {
  let data: unknown;
  try {
    data = JSON.parse(readFileSync(file, 'utf8'));
    return exportManifestSchema.parse(data);
  } catch {
    const isNewer = z.object({ format: z.number().gt(exportFormat) }).safeParse(data).success;
    const [message, hint] = isNewer
      ? ['A later release of Trifold wrote this export.', 'Upgrade Trifold, or build the site again.']
      : ["The export's manifest is damaged.", 'Build the site again.'];
    throw usageError({ code: 'not-an-export', file, message, hint });
  }
}
