import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { TrifoldError } from '../diagnostics/diagnostic.ts';
import { nextFolder } from './stage.ts';
import type { Advance } from './steps.ts';

/** Runs `next build` in a staged app, which exports it to its `out/`. */
export async function runNext(stage: string, advance: Advance): Promise<void> {
  const child = spawn(process.execPath, [path.join(nextFolder, 'dist/bin/next'), 'build'], {
    cwd: stage,
    stdio: ['ignore', 'pipe', 'pipe'],
    // Left alone, Next reports telemetry, and may ask the registry for packages to mend a lock file with.
    env: { ...process.env, NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1', NEXT_IGNORE_INCORRECT_LOCKFILE: '1' },
  });
  let log = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      log += text;
      const [, done, total] = /\((\d+)\/(\d+)\)/.exec(text) ?? [];
      if (total) advance(Number(done), Number(total));
    });
  }

  await once(child, 'close');
  if (child.exitCode === 0) return;
  const lines = stripVTControlCharacters(log)
    .split('\n')
    .filter((line) => line.trim() && !/^\s+at /.test(line));
  throw new TrifoldError('content', [
    {
      severity: 'error',
      code: 'export-failed',
      message: [`Next stopped with ${child.signalCode ?? `status ${child.exitCode}`}:`, ...lines.slice(-20)].join('\n'),
      hint: 'Check that there is memory and disk space to spare. If there is, this is a fault in Trifold.',
    },
  ]);
}
