// Weighs a first visit to a page of the Next docs, and a first search. Usage: npm run bench:weight
import { execFileSync, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { launchBrowser } from '../tests/support/browser.ts';
import { weigh } from '../tests/support/page-weight.ts';
import { cli, nextDocs } from './measure.ts';

const page = '/app/getting-started/installation';
const queries = ['redirect', 'image optimization', 'how to cache data in a server component'];
const origin = 'http://127.0.0.1:4719';

const row = (name: string, bytes: number): void =>
  console.log(`${name.padEnd(64)}${(bytes / 1000).toFixed(1).padStart(7)} KB`);

const cwd = mkdtempSync(path.join(tmpdir(), 'trifold-bench-'));
try {
  execFileSync(process.execPath, [cli, 'build', nextDocs, '--site-url', origin], { cwd, stdio: 'pipe' });
  const server = spawn(process.execPath, [cli, 'serve', '--port', new URL(origin).port], { cwd });
  const browser = await launchBrowser();
  try {
    while (server.exitCode === null && !(await fetch(origin).catch(() => undefined))) await setTimeout(100);
    for (const query of queries) {
      const weight = await weigh(browser, origin + page, query);
      if (query === queries[0]) {
        console.log(`First visit to ${page}, gzipped\n`);
        for (const [url, size] of weight.files) row(`  ${new URL(url).pathname}`, size);
        row('In all', weight.page);
        row('Of which script', weight.script);
      }
      row(`First results for "${query}"`, weight.search);
    }
  } finally {
    server.kill();
    await browser.close();
  }
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
