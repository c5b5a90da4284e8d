// How well and how fast `trifold serve` searches the Next docs, and how fast at ten times the pages.
// Usage: npm run bench:search -- [--copies 10] [--keep DIR] [--misses]
// --keep holds the exports for the next run. --misses lists the tuning questions that fail, and never the held-out ones.
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { z } from 'zod';
import { type Api, schemas } from '../lib/formats/api/schemas.ts';
import { cli, machine, measure, nextDocs } from './measure.ts';
import { type Server, withServer } from './servers.ts';

const { values: flags } = parseArgs({
  options: { copies: { type: 'string', default: '10' }, keep: { type: 'string' }, misses: { type: 'boolean' } },
});

const questions = z.array(z.object({ question: z.string(), pages: z.array(z.string()) }));
const { tuning, heldOut } = z
  .object({ tuning: questions, heldOut: questions })
  .parse(JSON.parse(readFileSync(new URL('search-questions.json', import.meta.url), 'utf8')));
const all = [...tuning, ...heldOut];
const rounds = 5;

const row = (name: string, value: string): void => console.log(`  ${name.padEnd(44)}${value.padStart(20)}`);

/** Each copy after the first has titles and identifiers of its own, so that the vocabulary grows too. */
function writeCopies(content: string, copies: number): void {
  for (const name of readdirSync(nextDocs, { recursive: true, encoding: 'utf8' })) {
    if (!/\.mdx?$/.test(name)) continue;
    const text = readFileSync(path.join(nextDocs, name), 'utf8');
    for (let copy = 0; copy < copies; copy++) {
      const file = path.join(content, copy === 0 ? '' : `copy-${copy}`, name);
      const varied = (): string =>
        text.replace(/(?<=`)[a-z]+[A-Z]\w+/g, `$&V${copy}`).replace(/^title: ['"]?/m, `$&Copy ${copy} `);
      mkdirSync(path.dirname(file), { recursive: true });
      writeFileSync(file, copy === 0 ? text : varied());
    }
  }
}

async function search({ url }: Server, q: string): Promise<{ milliseconds: number; results: Api['SearchResults'] }> {
  const started = performance.now();
  const text = await (await fetch(`${url}/api/v1/search?${new URLSearchParams({ q })}`)).text();
  return { milliseconds: performance.now() - started, results: schemas.SearchResults.parse(JSON.parse(text)) };
}

async function reportSpeed(server: Server): Promise<void> {
  const { pageCount } = schemas.Index.parse(await (await fetch(`${server.url}/api/v1/index.json`)).json());
  console.log(`\n${pageCount} pages`);
  const before = server.megabytes();
  row('First search, which makes the index', `${((await search(server, 'start')).milliseconds / 1000).toFixed(2)} s`);
  const times: number[] = [];
  for (let round = 0; round < rounds; round++) {
    for (const { question } of all) times.push((await search(server, question)).milliseconds);
  }
  times.sort((a, b) => a - b);
  for (const percentile of [50, 95, 99]) {
    const time = times[Math.ceil((times.length * percentile) / 100) - 1];
    row(`Search over HTTP, ${percentile}th percentile of ${times.length}`, `${time?.toFixed(1)} ms`);
  }
  row('Server memory before and after', `${Math.round(before)} → ${Math.round(server.megabytes())} MB`);
}

async function reportQuality(server: Server): Promise<void> {
  const places = new Map<string, number>();
  for (const { question, pages } of all) {
    const { items } = (await search(server, question)).results;
    places.set(question, items.findIndex((item) => pages.includes(item.path)) + 1 || Number.POSITIVE_INFINITY);
  }
  const within = (most: number, set: typeof all): typeof all =>
    set.filter(({ question }) => Number(places.get(question)) <= most);
  for (const most of [5, 1]) {
    for (const [name, set] of Object.entries({ all, tuning, 'held out': heldOut })) {
      const count = within(most, set).length;
      const share = ((100 * count) / set.length).toFixed(1);
      row(`Right page ${most === 1 ? 'first' : 'in the first five'}, ${name}`, `${count} of ${set.length}, ${share}%`);
    }
  }
  const found = within(5, tuning);
  if (flags.misses) for (const missed of tuning) if (!found.includes(missed)) row('Missed', missed.question);
}

console.log(`Search on ${machine()}. The questions are model-labelled.`);
const folder = flags.keep ? path.resolve(flags.keep) : mkdtempSync(path.join(tmpdir(), 'trifold-bench-'));
try {
  for (const copies of new Set([1, z.int().positive().parse(Number(flags.copies))])) {
    const cwd = path.join(folder, String(copies));
    if (!existsSync(path.join(cwd, 'out'))) {
      writeCopies(path.join(cwd, 'content'), copies);
      await measure(process.execPath, [cli, 'build'], cwd);
    }
    await withServer(
      (port) => [cli, 'serve', '--port', port, '--rate-limit', '0'],
      cwd,
      async (server) => {
        await reportSpeed(server);
        if (copies === 1) await reportQuality(server);
      },
    );
  }
} finally {
  if (!flags.keep) rmSync(folder, { recursive: true, force: true });
}
