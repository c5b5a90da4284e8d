import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build } from 'esbuild';
import { generatedNote } from './host.ts';

/** Bundles one of this folder's modules for a host's runtime. `code` may use `create`, which the module exports. */
export async function bundle(module: string, code: string, options: BuildOptions = {}): Promise<string> {
  const resolveDir = fileURLToPath(new URL('.', import.meta.url));
  const { outputFiles = [] } = await build({
    // The module is TypeScript in a checkout and JavaScript in the package, as this one is.
    stdin: { contents: `import { create } from './${module}${extname(import.meta.url)}';\n${code}`, resolveDir },
    // The comments that name each source are relative to it, so they say nothing of this machine.
    absWorkingDir: resolveDir,
    tsconfigRaw: {},
    bundle: true,
    format: 'esm',
    target: 'es2022',
    logLevel: 'silent',
    ...options,
    write: false,
  });
  return `// ${generatedNote}\n${outputFiles.map(({ text }) => text).join('')}`;
}
