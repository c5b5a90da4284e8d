import { renameSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { projectWith } from '../support/compile.ts';
import { folderWith, writeFiles } from '../support/folders.ts';
import { built, get, served, trifold } from '../support/processes.ts';

const large = '0123456789'.repeat(1_000_000);
let cwd: string;
let server: Awaited<ReturnType<typeof served>>;
const ask = (target, headers?, method?) => get(server.url, `/base${target}`, headers, method);

beforeAll(async () => {
  const files = {
    'a.md': 'Some text. '.repeat(100),
    'public/large.txt': large,
    'public/empty.txt': '',
    'public/demo/index.html': 'Demo',
  };
  const project = projectWith(files, { siteUrl: 'https://example.org/base' });
  await built(project);
  // The export is all that the server gets.
  cwd = folderWith({ 'secret.txt': 'Secret' });
  renameSync(path.join(project, 'out'), path.join(cwd, 'out'));
  rmSync(project, { recursive: true });
  server = await served(cwd);
});
afterAll(() => server?.stop());

test('answers 304 to the ETag of the same variant only', async () => {
  const { etag } = (await ask('/a', { accept: 'text/markdown' })).headers;
  const again = await ask('/a', {
    accept: 'text/markdown',
    'if-none-match': `"x", W/${etag}`,
    'cache-control': 'no-cache',
  });
  expect(again).toMatchObject({ status: 304, text: '', headers: { etag, vary: 'Accept, Accept-Encoding' } });
  expect((await ask('/a', { accept: 'text/html', 'if-none-match': etag })).status).toBe(200);
});

test('forgets an answer, a 304 too, when its file is written over', async () => {
  writeFiles(cwd, { 'out/note.txt': 'Old' });
  const unchanged = { 'if-none-match': (await ask('/note.txt')).headers.etag };
  for (const _again of [1, 2]) expect((await ask('/note.txt', unchanged)).status).toBe(304);
  expect((await ask('/note.txt')).text).toBe('Old');
  writeFiles(cwd, { 'out/note.txt': 'Newer' });
  for (const headers of [unchanged, {}])
    expect(await ask('/note.txt', headers)).toMatchObject({ status: 200, text: 'Newer' });
});

test.each(['/a', '/large.txt'])('HEAD %s has the headers of GET', async (target) => {
  const [whole, head] = await Promise.all([ask(target), ask(target, {}, 'HEAD')]);
  expect(head).toMatchObject({ status: 200, text: '', headers: { ...whole.headers, date: expect.any(String) } });
  expect(Number(head.headers['content-length'])).toBe(whole.bytes.length);
});

test.each([
  ['gzip, deflate, br', 'br', brotliDecompressSync],
  ['gzip', 'gzip', gunzipSync],
  ['br;q=0.1, gzip', 'gzip', gunzipSync],
])('compresses for %s', async (header, encoding, expand) => {
  for (const target of ['/a', '/large.txt']) {
    const [plain, packed] = await Promise.all([ask(target), ask(target, { 'accept-encoding': header })]);
    expect(packed.headers['content-encoding']).toBe(encoding);
    expect(packed.headers.etag).not.toBe(plain.headers.etag);
    expect(expand(packed.bytes).equals(plain.bytes)).toBe(true);
  }
});

test.each(['/a.md', '/large.txt'])('serves ranges of %s', async (target) => {
  const { bytes, headers } = await ask(target);
  const part = await ask(target, { range: 'bytes=2-5', 'accept-encoding': 'gzip', 'if-range': headers.etag });
  expect(part).toMatchObject({
    status: 206,
    bytes: bytes.subarray(2, 6),
    headers: { 'content-range': `bytes 2-5/${bytes.length}` },
  });
  expect((await ask(target, { range: 'bytes=-3' })).bytes).toEqual(bytes.subarray(-3));
  expect(await ask(target, { range: 'bytes=99999999-' })).toMatchObject({
    status: 416,
    headers: { 'content-range': `bytes */${bytes.length}` },
  });
  expect((await ask(target, { range: 'bytes=2-5', 'if-range': '"old"' })).status).toBe(200);
});

test('lets other sites read all but HTML', async () => {
  const origins = await Promise.all(['/a', '/a.md', '/rss.xml', '/api/v1/index.json'].map((target) => ask(target)));
  expect(origins.map(({ headers }) => headers['access-control-allow-origin'])).toEqual([undefined, '*', '*', '*']);
  const preflight = await ask(
    '/a.md',
    { origin: 'https://example.com', 'access-control-request-method': 'GET' },
    'OPTIONS',
  );
  expect(preflight).toMatchObject({
    status: 204,
    headers: { 'access-control-allow-origin': '*', allow: 'GET, HEAD, OPTIONS' },
  });
});

test('answers 405 to a write, and sends security headers with everything', async () => {
  const refused = await ask('/a', {}, 'POST');
  expect(refused).toMatchObject({ status: 405, headers: { allow: 'GET, HEAD, OPTIONS', vary: 'Accept' } });
  for (const { headers } of [refused, await ask('/a'), await ask('/nope'), await ask('/a/')]) {
    expect(headers).toMatchObject({
      'x-content-type-options': 'nosniff',
      'referrer-policy': 'strict-origin-when-cross-origin',
    });
  }
});

test('serves the site under its base path only', async () => {
  expect((await get(server.url, '/a')).status).toBe(404);
  expect((await get(server.url, '/basement/a')).status).toBe(404);
  expect(await get(server.url, '/')).toMatchObject({ status: 307, headers: { location: '/base/' } });
  expect(await ask('')).toMatchObject({ status: 308, headers: { location: '/base/' } });
});

test('serves public files as they are', async () => {
  expect(await ask('/empty.txt')).toMatchObject({ status: 200, text: '' });
  expect(await ask('/demo')).toMatchObject({ status: 308, headers: { location: '/base/demo/' } });
  expect(await ask('/demo/', { accept: 'text/markdown' })).toMatchObject({ status: 200, text: 'Demo' });
});

test.each(['/%', '/%E0%A4', '/a%00', '/../secret.txt', '/%2e%2e/secret.txt', '/..%2Fsecret.txt', '/..%5Csecret.txt'])(
  '%s gets 400',
  async (target) => {
    expect((await ask(target)).status).toBe(400);
  },
);

test('serves no hidden file, and follows no link out of the export', async () => {
  writeFiles(cwd, { 'out/.git/config': 'Secret' });
  symlinkSync(path.join(cwd, 'secret.txt'), path.join(cwd, 'out/link.txt'));
  for (const target of ['/.git/config', '/link.txt', '//a', `/${'x'.repeat(5000)}`, '/a.md/b']) {
    expect((await ask(target)).status, target).toBe(404);
  }
});

test('explains a port in use and a missing export', async () => {
  expect(await trifold(['serve', '--port', String(server.port)], cwd)).toEqual({
    status: 2,
    stdout: '',
    stderr: `error  port-in-use\n  Port ${server.port} is already in use on 127.0.0.1.\n  Stop what is using it, or choose another with --port.\n\n`,
  });
  expect(await trifold(['serve', 'nowhere'], cwd)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Run "trifold build" first'),
  });
});

test('on SIGTERM, finishes its answers and stops', async () => {
  const own = await served(cwd);
  const response = await fetch(`${own.url}/base/large.txt`, { headers: { 'accept-encoding': 'identity' } });
  const ended = own.stop();
  expect((await response.text()).length).toBe(large.length);
  expect(await ended).toMatchObject({ status: 0, stderr: '' });
});
