// Requests a second for one negotiated, compressed page: `trifold serve`, a bare server, and `next start`. Needs wrk.
// Usage: npm run bench:serve -- [--seconds 5] [--runs 3]
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { parseArgs, promisify } from 'node:util';
import { cli, machine, measure, median, nextDocs } from './measure.ts';
import { type Server, withServer } from './servers.ts';

const { values: flags } = parseArgs({
  options: { seconds: { type: 'string', default: '5' }, runs: { type: 'string', default: '3' } },
});

const checkout = fileURLToPath(new URL('..', import.meta.url));
const next = path.join(checkout, 'node_modules/next/dist/bin/next');
const page = '/getting-started/fetching-data';
const accepts = { HTML: 'text/html,application/xhtml+xml,*/*;q=0.8', Markdown: 'text/markdown, */*' };
/** `next start` has no Brotli. */
const encoding = 'gzip';

/** The floor: it sends one recorded answer to every request, headers and all. */
const bareServer = `
const { headers, body } = require('./answer.json');
const bytes = Buffer.from(body, 'base64');
require('node:http').createServer((_, response) => response.writeHead(200, headers).end(bytes)).listen(process.argv[1], '127.0.0.1');`;

async function answerOf({ url }: Server, accept: string): Promise<{ headers: object; body: Buffer; sent: string }> {
  const request = get(url + page, { headers: { accept, 'accept-encoding': encoding } });
  const [response]: IncomingMessage[] = await once(request, 'response');
  if (response?.statusCode !== 200 || !response.headers['content-type']?.startsWith(accept.split(',')[0] ?? ''))
    throw new Error(`${url}${page} did not give the variant that was asked for.`);
  // Node adds these to every answer.
  const { date: _date, connection: _connection, 'keep-alive': _keepAlive, ...headers } = response.headers;
  const body = await buffer(response);
  return { headers, body, sent: `${body.length} bytes, ${headers['content-encoding'] ?? 'not compressed'}` };
}

async function rateOf({ url }: Server, accept: string, seconds: string): Promise<number> {
  const load = ['-t1', '-c32', `-d${seconds}s`, '--timeout', '30s'];
  const headers = ['-H', `Accept: ${accept}`, '-H', `Accept-Encoding: ${encoding}`];
  const { stdout } = await promisify(execFile)('wrk', [...load, ...headers, url + page]);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`Some requests failed:\n${stdout}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]);
}

/** The servers take turns, so that a slow spell of the machine falls on all alike. The first turn only warms them. */
async function compare(servers: Record<string, Server>, accept: string): Promise<void> {
  const entries = Object.entries(servers).map(([name, server]) => ({ name, server, rates: [] as number[] }));
  for (let run = 0; run <= Number(flags.runs); run++) {
    for (const { server, rates } of entries) rates.push(await rateOf(server, accept, flags.seconds));
  }
  const ours = median(entries[0]?.rates.slice(1) ?? []);
  for (const { name, server, rates } of entries) {
    const rate = median(rates.slice(1));
    const cells = [name.padEnd(16), `${Math.round(rate)}/s`.padStart(9), `${(ours / rate).toFixed(2)} ×`.padStart(9)];
    console.log(`  ${cells.join('')}   ${(await answerOf(server, accept)).sent}`);
  }
}

await promisify(execFile)('sh', ['-c', 'command -v wrk']).catch(() => {
  throw new Error('This benchmark needs wrk. On Debian: apt-get install wrk');
});

// A copy of the checkout, below it so that Next finds its dependencies.
mkdirSync(path.join(checkout, '.trifold'), { recursive: true });
const cwd = mkdtempSync(path.join(checkout, '.trifold', 'bench-'));
try {
  for (const name of ['app', 'lib', 'next.config.ts', 'package.json', 'tsconfig.json'])
    cpSync(path.join(checkout, name), path.join(cwd, name), { recursive: true });
  cpSync(path.join(nextDocs, 'app/getting-started'), path.join(cwd, 'content/getting-started'), { recursive: true });
  await measure(process.execPath, [cli, 'build'], cwd);
  await measure(process.execPath, [next, 'build'], cwd);

  console.log(`${page} of the Next docs, 32 connections, median of ${flags.runs} runs, on ${machine()}`);
  console.log("The ratio is Trifold's rate to that of the row.");
  const nextArgs = (port: string): string[] => [next, 'start', '-H', '127.0.0.1', '-p', port];
  const ownArgs = (port: string): string[] => [cli, 'serve', '--port', port];
  const bareArgs = (port: string): string[] => ['--input-type=commonjs', '-e', bareServer, port];
  await withServer(nextArgs, cwd, (nextStart) =>
    withServer(ownArgs, cwd, async (own) => {
      for (const [variant, accept] of Object.entries(accepts)) {
        const { headers, body } = await answerOf(own, accept);
        writeFileSync(path.join(cwd, 'answer.json'), JSON.stringify({ headers, body: body.toString('base64') }));
        console.log(`\n${variant}`);
        await withServer(bareArgs, cwd, (bare) =>
          compare({ 'trifold serve': own, 'node:http': bare, 'next start': nextStart }, accept),
        );
      }
    }),
  );
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
