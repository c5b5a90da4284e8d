import { rmSync } from 'node:fs';
import path from 'node:path';
import type { NextConfig } from 'next';
import { type Diagnostic, TrifoldError } from '../diagnostics/diagnostic.ts';
import { arrange, formatDiagnostic } from '../diagnostics/format.ts';
import { serverConfig } from '../next/config.ts';
import { checkSite } from './check.ts';
import { Steps } from './steps.ts';
import { prepareCache } from './workspace.ts';
import { writeRuntime } from './write-runtime.ts';
import { writeStore } from './write-store.ts';

/** The config for running Next itself on the project in the working directory. Compiles the content if it must. */
export async function prepareServer(phase: string): Promise<NextConfig> {
  const storeFolder = path.resolve('.trifold', 'server');
  // Next loads its config again in its workers, which inherit the environment.
  if (phase !== 'phase-production-server' && process.env.TRIFOLD_COMPILED !== storeFolder) {
    await compile(storeFolder);
    process.env.TRIFOLD_COMPILED = storeFolder;
  }
  return serverConfig(storeFolder);
}

async function compile(storeFolder: string): Promise<void> {
  const print = (diagnostics: readonly Diagnostic[]): void => {
    for (const diagnostic of arrange(diagnostics, process.cwd())) console.error(`${formatDiagnostic(diagnostic)}\n`);
  };
  const steps = new Steps();
  try {
    const checked = await checkSite({}, steps);
    print(checked.diagnostics);
    prepareCache(checked.project.cacheDir);
    rmSync(storeFolder, { recursive: true, force: true });
    await writeStore(checked, storeFolder, steps);
    await writeRuntime(storeFolder);
  } catch (error) {
    if (!(error instanceof TrifoldError)) throw error;
    print(error.diagnostics);
    // Thrown on, it would come with a stack trace and the claim that the Next config failed to load.
    process.exit(1);
  }
}
