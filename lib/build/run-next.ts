import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { TrifoldError } from '../diagnostics/diagnostic.ts';
import { nextFolder, preloadFile } from './stage.ts';
import type { Advance } from './steps.ts';

/** `next build` in a staged app. It compiles the app at once, while the content is read, and then waits to export it. */
export class NextBuild {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly closed: Promise<unknown>;
  private log = '';
  private advance: Advance | undefined;

  constructor(stage: string) {
    this.child = spawn(process.execPath, [path.join(nextFolder, 'dist/bin/next'), 'build'], {
      cwd: stage,
      // Left alone, Next reports telemetry, and may ask the registry for packages to mend a lock file with.
      env: {
        ...process.env,
        NODE_ENV: 'production',
        NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --require ./${preloadFile}`.trim(),
        NEXT_TELEMETRY_DISABLED: '1',
        NEXT_IGNORE_INCORRECT_LOCKFILE: '1',
      },
    });
    this.closed = once(this.child, 'close').catch((error: unknown) => (this.log += String(error)));
    // If Next has stopped, its log says why.
    this.child.stdin.on('error', () => {});
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.setEncoding('utf8').on('data', (text: string) => {
        this.log += text;
        const [, done, total] = /\((\d+)\/(\d+)\)/.exec(text) ?? [];
        if (total) this.advance?.(Number(done), Number(total));
      });
    }
  }

  /** Lets it export to the app's `out/`. The store must have its index by now. */
  begin(): void {
    this.child.stdin.write('\n');
  }

  async finished(advance: Advance): Promise<void> {
    this.advance = advance;
    await this.closed;
    const { exitCode, signalCode } = this.child;
    if (exitCode === 0) return;
    const lines = stripVTControlCharacters(this.log)
      .split('\n')
      .filter((line) => line.trim() && !/^\s+at /.test(line));
    throw new TrifoldError('content', [
      {
        severity: 'error',
        code: 'export-failed',
        message: [`Next stopped with ${signalCode ?? `status ${exitCode}`}:`, ...lines.slice(-20)].join('\n'),
        hint: 'Check that there is memory and disk space to spare. If there is, this is a fault in Trifold.',
      },
    ]);
  }

  async stop(): Promise<void> {
    this.child.kill('SIGKILL');
    await this.closed;
  }
}
