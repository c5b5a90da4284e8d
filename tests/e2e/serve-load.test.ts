// What must hold of `trifold serve` when builds, crowds and slow clients press on it.
import { once } from 'node:events';
import { cpSync, readdirSync, renameSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { describe, expect, test, vi } from 'vitest';
import { serve } from '../../lib/server/serve.ts';
import { exportProject, projectWith } from '../support/compile.ts';
import { folderWith, readFolder } from '../support/folders.ts';
import { cli, freePort, get, listening, start } from '../support/processes.ts';

const megabyte = 2 ** 20;

async function serving(files, onTestFinished, options = {}) {
  const out = await exportProject(projectWith(files));
  const server = await serve({ out, port: 0, hostname: '127.0.0.1', ...options });
  onTestFinished(() => server.close());
  return { out, url: server.url, port: Number(new URL(server.url).port) };
}

/** A file of zeros that takes no room on disk. */
function hollow(file: string, size: number) {
  writeFileSync(file, '');
  truncateSync(file, size);
}

test('while exports are swapped under load, every answer is a whole file of one of them', async ({
  onTestFinished,
}) => {
  const exports = [];
  for (const word of ['apples ', 'nectarines ']) {
    const large = word.repeat(Math.ceil((9 * megabyte) / word.length));
    exports.push(
      await exportProject(projectWith({ 'a.md': `Fruit: ${word.repeat(3000)}`, 'public/large.txt': large })),
    );
  }
  const contents = exports.map(readFolder);
  const cwd = folderWith();
  const [out, next, previous] = ['out', 'next', 'previous'].map((name) => path.join(cwd, name));
  cpSync(exports[0], out, { recursive: true });
  const port = await freePort();
  const server = await listening(
    start(process.execPath, [cli, 'serve', '--port', `${port}`, '--rate-limit', '0'], cwd),
    port,
  );
  onTestFinished(() => server.stop());

  const sourceOf = async (target, headers, file) => {
    const response = await fetch(server.url + target, { headers });
    const bytes = Buffer.from(await response.arrayBuffer());
    return `${response.status} ${contents.findIndex((files) => files.get(file).equals(bytes))}`;
  };
  const searched = async () => {
    const { items, status = 200 } = await (await fetch(`${server.url}/api/v1/search?q=fruit`)).json();
    return `${status} ${['apples', 'nectarines'].findIndex((word) => items?.[0].excerpt.includes(word))}`;
  };
  const asks = [
    () => sourceOf('/a', { accept: 'text/html', 'accept-encoding': 'br' }, 'a.html'),
    () => sourceOf('/a', { accept: 'text/markdown', 'accept-encoding': 'gzip' }, 'a.md'),
    () => sourceOf('/a.json', { 'accept-encoding': 'identity' }, 'a.json'),
    () => sourceOf('/large.txt', { 'accept-encoding': 'identity' }, 'large.txt'),
    searched,
  ];
  let isSwapping = true;
  const seen = new Set<string>();
  const readers = [...asks, ...asks].map(async (ask) => {
    while (isSwapping) seen.add(await ask().catch(String));
  });

  for (let swap = 1; swap <= 20; swap++) {
    cpSync(exports[swap % 2], next, { recursive: true });
    renameSync(out, previous);
    // A build leaves far less time than this between its two renames.
    await sleep(swap % 4 === 0 ? 50 : 0);
    renameSync(next, out);
    rmSync(previous, { recursive: true });
    expect(await Promise.all(asks.map((ask) => ask()))).toEqual(asks.map(() => `200 ${swap % 2}`));
  }
  isSwapping = false;
  await Promise.all(readers);
  expect([...seen].sort()).toEqual(['200 0', '200 1']);
  expect(server.printed.stderr).toBe('');
});

test('holds a bounded share of a large site in memory', async ({ onTestFinished }) => {
  const { out, url } = await serving({ 'a.md': 'A' }, onTestFinished);
  const names = Array.from({ length: 300 }, (_, at) => `${at}.bin`);
  for (const name of names) hollow(path.join(out, name), 2 * megabyte);
  hollow(path.join(out, 'huge.bin'), 600 * megabyte);

  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const held = async () => {
    // Buffers are freed a little after the collection that finds them dead.
    collect();
    await sleep(100);
    collect();
    return process.memoryUsage().arrayBuffers / megabyte;
  };
  const before = await held();
  for (const name of names) expect((await get(url, `/${name}`)).bytes.length).toBe(2 * megabyte);
  const stalled = await fetch(`${url}huge.bin`);
  await sleep(500);
  expect((await held()) - before).toBeLessThan(128);
  await stalled.body.cancel();
});

test('closes the files of downloads that are given up', async ({ onTestFinished }) => {
  const { out, url } = await serving({ 'a.md': 'A' }, onTestFinished);
  hollow(path.join(out, 'huge.txt'), 200 * megabyte);
  const open = () => readdirSync('/dev/fd').length;
  const before = open();
  for (let count = 0; count < 15; count++) {
    for (const encoding of ['identity', 'gzip']) {
      const headers = { 'accept-encoding': encoding };
      await (await fetch(`${url}huge.txt`, { headers })).body.cancel();
      await get(url, '/huge.txt', headers, 'HEAD');
    }
  }
  await vi.waitFor(() => expect(open()).toBeLessThan(before + 10), 30_000);
});

test('says that it is unavailable while there is no export, and recovers', async ({ onTestFinished }) => {
  const { out, url } = await serving({ 'a.md': 'A' }, onTestFinished);
  const statuses = () =>
    Promise.all(
      ['/a', '/_trifold/health', '/api/v1/search?q=a'].map(async (target) => (await get(url, target)).status),
    );
  expect(await statuses()).toEqual([200, 200, 200]);
  renameSync(out, `${out}-away`);
  expect(await statuses()).toEqual([503, 503, 503]);
  renameSync(`${out}-away`, out);
  expect(await statuses()).toEqual([200, 200, 200]);
});

describe.concurrent('lets go of a client', () => {
  /** Sends a request's start, then a byte a second. Gives all that it was told before the connection closed. */
  async function trickle(port: number, head: string) {
    const socket = connect(port, '127.0.0.1').on('error', () => {});
    let heard = '';
    socket.on('data', (chunk) => (heard += chunk)).write(head);
    const timer = setInterval(() => socket.write('x'), 1000);
    await new Promise((resolve) => socket.on('close', resolve));
    clearInterval(timer);
    return heard;
  }

  test('that never finishes its headers', async ({ onTestFinished }) => {
    const { port } = await serving({ 'a.md': 'A' }, onTestFinished);
    expect(await trickle(port, 'GET /a HTTP/1.1\r\nX-Slow: ')).toMatch(/^HTTP\/1.1 408 /);
  });

  test('that never finishes its body', async ({ onTestFinished }) => {
    const { port } = await serving({ 'a.md': 'A' }, onTestFinished);
    const head = 'POST /mcp HTTP/1.1\r\nHost: a\r\nContent-Type: application/json\r\nContent-Length: 9000\r\n\r\n';
    expect(await trickle(port, head)).toMatch(/^HTTP\/1.1 408 .*The body took too long/s);
  });

  test('that stops reading', async ({ onTestFinished }) => {
    const { out, port } = await serving({ 'a.md': 'A' }, onTestFinished, { idleTimeout: 500 });
    hollow(path.join(out, 'huge.bin'), 200 * megabyte);
    const socket = connect(port, '127.0.0.1');
    socket.write('GET /huge.bin HTTP/1.1\r\nHost: a\r\n\r\n');
    await sleep(8000);
    await once(socket.resume(), 'close');
    expect(socket.bytesRead).toBeGreaterThan(0);
    expect(socket.bytesRead).toBeLessThan(100 * megabyte);
  });
});
