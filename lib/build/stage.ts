import { mkdirSync, readdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';
import { exportConfig } from '../next/config.ts';
import { isInside } from '../source/find.ts';
import { nextWorkersFor } from './cores.ts';
import { bundleOptions, ownModule, writeRuntime } from './write-runtime.ts';

const packageRoot = fileURLToPath(new URL('../..', import.meta.url));

/** The folder that Next is installed in. */
export const nextFolder = path.dirname(realpathSync(createRequire(import.meta.url).resolve('next/package.json')));

/** A line on stdin says that the store has its index. If stdin ends, the build that started Next is gone. */
const waitForStore = `() => new Promise((resolve) => {
  process.stdin.on('end', () => process.exit(1)).once('data', () => resolve(process.stdin.unref?.()));
})`;

/** Each of Next's processes runs this first. */
export const preloadFile = 'preload.cjs';
const preload = `// A worker reports a failed write to stderr on stderr, so one whose parent was killed would spin for ever.
process.stderr.on('error', () => process.exit(1));
// Left alone, V8 lets a heap grow to four times what is alive.
require('node:v8').setFlagsFromString('--heap-growing-percent=60');
`;

/**
 * Lays out a Next project for one export, so that Next writes nothing outside the cache.
 * It is plain JavaScript: at the sight of TypeScript, Next tries to install packages.
 */
export async function stageApp(stage: string, storeFolder: string, pages: number): Promise<void> {
  const write = (name: string, content: string): void => {
    mkdirSync(path.dirname(path.join(stage, name)), { recursive: true });
    writeFileSync(path.join(stage, name), content);
  };

  // Routes are converted one by one, as Next reads `export const dynamic` from their text.
  for (const name of readdirSync(path.join(packageRoot, 'app'), { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.ts')) continue;
    const { code } = await transform(readFileSync(path.join(packageRoot, 'app', name), 'utf8'), { loader: 'ts' });
    write(path.join('app', name.replace(/\.ts$/, '.js')), code.replaceAll('.ts";', '.js";'));
  }
  const entryPoints = [ownModule('next/routes'), ownModule('next/route-names')];
  await Promise.all([
    build({ ...bundleOptions, entryPoints, outdir: path.join(stage, 'lib/next') }),
    writeRuntime(storeFolder),
  ]);

  const modules = path.dirname(nextFolder);
  symlinkSync(modules, path.join(stage, 'node_modules'), 'junction');
  // Turbopack follows no link out of its root.
  let root = stage;
  while (!isInside(root, modules) && root !== path.dirname(root)) root = path.dirname(root);
  const config = { ...exportConfig(storeFolder, nextWorkersFor(pages)), turbopack: { root } };
  write(
    'next.config.mjs',
    `export default { ...${JSON.stringify(config)}, compiler: { runAfterProductionCompile: ${waitForStore} } };\n`,
  );
  write(preloadFile, preload);
  write('package.json', '{ "private": true, "type": "module" }\n');
}
