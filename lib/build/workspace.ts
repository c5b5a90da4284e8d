import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { systemCodeOf } from '../diagnostics/diagnostic.ts';
import { statOf } from './digests.ts';

/** Creates the cache folder if need be, with a rule that keeps it out of git. */
export function prepareCache(cacheDir: string): void {
  if (mkdirSync(cacheDir, { recursive: true })) writeFileSync(path.join(cacheDir, '.gitignore'), '*\n');
}

/**
 * Gives `work` a folder of its own in `parent`, so that builds can run side by side, and removes it afterwards.
 * It also removes those that killed builds left behind.
 */
export async function inWorkspace<T>(
  parent: string,
  prefix: string,
  work: (folder: string) => T | Promise<T>,
): Promise<T> {
  for (const left of abandoned(parent, prefix)) {
    try {
      remove(left);
    } catch {
      // A process that the killed build started may still be writing there. The next build tries again.
    }
  }
  const folder = mkdtempSync(path.join(parent, `${prefix}${process.pid}-`));
  try {
    return await work(folder);
  } finally {
    remove(folder);
  }
}

/** The folders that `inWorkspace` made for processes that are gone. */
export function abandoned(parent: string, prefix: string): string[] {
  return (statOf(parent)?.isDirectory() ? readdirSync(parent) : []).flatMap((name) => {
    const pid = name.startsWith(prefix) ? /^(\d+)-\w{6}$/.exec(name.slice(prefix.length))?.[1] : undefined;
    return pid && !isRunning(Number(pid)) ? path.join(parent, name) : [];
  });
}

export function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) === 'EPERM';
  }
}
