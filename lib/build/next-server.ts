import { rmSync } from 'node:fs';
import path from 'node:path';
import type { NextConfig } from 'next';
import { type Diagnostic, TrifoldError } from '../diagnostics/diagnostic.ts';
import { arrange, formatDiagnostic } from '../diagnostics/format.ts';
import { serverConfig } from '../next/config.ts';
import { type CheckedSite, checkSite } from './check.ts';
import { Steps } from './steps.ts';
import { prepareCache } from './workspace.ts';
import { writeRuntime } from './write-runtime.ts';
import { writeStore } from './write-store.ts';

/** The config for running Next itself on the project in the working directory. Compiles the content if it must. */
export async function prepareServer(phase: string): Promise<NextConfig> {
  const storeFolder = path.resolve('.trifold', 'server');
  await compilingOnce(phase, storeFolder, async () => {
    const checked = await checkSite({}, new Steps());
    print(checked.diagnostics);
    await replaceStore(checked, storeFolder);
  });
  return serverConfig(storeFolder);
}

/** Calls `compile` unless the store is there already. Faults in the content end the process. */
export async function compilingOnce(phase: string, storeFolder: string, compile: () => Promise<void>): Promise<void> {
  // Next loads its config again in its workers, which inherit the environment.
  if (phase === 'phase-production-server' || process.env.TRIFOLD_COMPILED === storeFolder) return;
  try {
    await compile();
  } catch (error) {
    if (!(error instanceof TrifoldError)) throw error;
    print(error.diagnostics);
    // Thrown on, it would come with a stack trace and the claim that the Next config failed to load.
    process.exit(1);
  }
  process.env.TRIFOLD_COMPILED = storeFolder;
}

export async function replaceStore(checked: CheckedSite, storeFolder: string): Promise<void> {
  prepareCache(checked.project.cacheDir);
  rmSync(storeFolder, { recursive: true, force: true });
  await writeStore(checked, storeFolder, new Steps());
  await writeRuntime(storeFolder);
}

export function print(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of arrange(diagnostics, process.cwd())) console.error(`${formatDiagnostic(diagnostic)}\n`);
}
