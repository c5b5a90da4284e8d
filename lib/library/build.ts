import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { SiteOptions } from './site.ts';

export interface BuildOptions extends SiteOptions {
  /** Where to write the site. Defaults to `out`. */
  out?: string;
  /** Where to keep working files. Defaults to `.trifold`. */
  cacheDir?: string;
}

export interface BuildResult {
  /** The absolute path of the export. */
  out: string;
  /** The URL of the home page. */
  url: string;
  /** How many pages have a source file. */
  pages: number;
  files: number;
  /** Warnings and notices. */
  diagnostics: Diagnostic[];
}

/** Does what `trifold build` does, and prints nothing. On a `TrifoldError`, the previous export is as it was. */
export async function build({ cwd, dir, siteUrl, strict, out, cacheDir }: BuildOptions = {}): Promise<BuildResult> {
  const builder = await import('../build/build.ts');
  const result = await builder.build({ cwd, dir, siteUrl, strict, out, cacheDir });
  const { url, pages, files, diagnostics } = result;
  return { out: result.out, url, pages, files, diagnostics };
}
