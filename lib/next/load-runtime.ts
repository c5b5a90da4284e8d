import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Bundle from './runtime.ts';

/** The name of the runtime's bundle in a store. */
export const runtimeFile = 'runtime.mjs';

/** The folder of the compiled site. Next writes the value from its config in place of this variable. */
export function storeFolder(): string {
  const folder = process.env.TRIFOLD_STORE;
  if (!folder) throw new TypeError('Trifold has no content to serve. Wrap the Next config in withTrifold().');
  // Without the comment, Turbopack takes a computed path to mean that the whole project must be traced.
  return path.resolve(/* turbopackIgnore: true */ folder);
}

export async function loadRuntime(): Promise<Bundle.Runtime> {
  const folder = storeFolder();
  const url = `${pathToFileURL(folder).href}/${runtimeFile}`;
  const bundle: typeof Bundle = await import(/* webpackIgnore: true */ /* turbopackIgnore: true */ url);
  return bundle.openRuntime(folder, process.env.TRIFOLD_STAGED === '1');
}
