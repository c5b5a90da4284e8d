import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import type { Report } from '../diagnostics/diagnostic.ts';

/** When each file last changed, by its name in the content folder, in RFC 3339. */
export type History = ReadonlyMap<string, string>;

/** Reads the history of a folder in one pass. Without git, or outside a repository, it is empty. */
export async function readHistory(root: string, report: Report): Promise<History> {
  const git = async (...args: string[]): Promise<string> => {
    // A partial clone would otherwise fetch what it lacks, and builds stay off the network.
    const env = { ...process.env, GIT_NO_LAZY_FETCH: '1' };
    return (await promisify(execFile)('git', args, { cwd: root, env, maxBuffer: 2 ** 29 })).stdout;
  };

  let log: string;
  let shallow: string;
  try {
    [log, shallow] = await Promise.all([
      git(
        '-c',
        'log.showRoot=true',
        'log',
        '--format=%x00%ct %p',
        '--name-only',
        '-z',
        '--relative',
        '--no-renames',
        '--no-show-signature',
        '--',
        '.',
      ),
      git('rev-parse', '--is-shallow-repository'),
    ]);
  } catch {
    return new Map();
  }

  const history = new Map<string, string>();
  let cutOff = false;
  for (const commit of log.slice(1).split('\0\0')) {
    const [heading = '', ...names] = commit.split('\0');
    const [seconds, parent] = heading.split(' ');
    if (!seconds) continue;
    // The oldest commit of a shallow clone seems to add every file, and would date them all.
    if (!parent && shallow.trim() === 'true') {
      cutOff = true;
      continue;
    }
    const date = new Date(Number(seconds) * 1000).toISOString().replace('.000', '');
    for (const entry of names) {
      const name = entry.replace(/^\n/, '').normalize('NFC');
      if (name && !history.has(name)) history.set(name, date);
    }
  }

  if (cutOff) {
    report({
      severity: 'notice',
      code: 'shallow-history',
      message: 'This is a shallow clone, so git cannot tell when older pages last changed.',
      hint: 'Run "git fetch --unshallow"; in GitHub Actions, check out with "fetch-depth: 0".',
    });
  }
  return history;
}
