// What must hold however a site is served: by `trifold serve` from an export, or by `next start`.
import { cpSync } from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { acceptCases, typeOf } from '../support/accept-cases.ts';
import { page, projectWith } from '../support/compile.ts';
import { checkout, folderWith } from '../support/folders.ts';
import { built, freePort, get, listening, served, start, varyOf } from '../support/processes.ts';

const oddNames = [
  'q&a',
  'my page',
  '日本',
  'c#',
  '100%',
  'v1.2',
  'styles.css',
  'feed',
  'constructor',
  'index/a',
  'llms-full.txt',
];
const files = {
  'index.md': '# Home',
  'a.md': page({ title: '✓ 日本', redirect_from: ['/old', '/old page.html'] }, 'Text ![](figure.png)'),
  'a/b.md': '# B',
  'figure.png': 'Image',
  'public/CNAME': 'example.org',
  ...Object.fromEntries(oddNames.map((name) => [`${name}.md`, `Named ${encodeURIComponent(name)}`])),
};

async function startExport(project) {
  await built(project);
  return served(project);
}

/** A copy of the checkout, below it so that its dependencies are found, with the project as its content. */
async function startNext(project) {
  const copy = folderWith({}, path.join(checkout, '.trifold'));
  for (const name of ['app', 'lib', 'next.config.ts', 'package.json', 'tsconfig.json']) {
    cpSync(path.join(checkout, name), path.join(copy, name), { recursive: true });
  }
  cpSync(project, copy, { recursive: true });
  const next = path.join(checkout, 'node_modules/next/dist/bin/next');
  const { status, stdout, stderr } = await start(process.execPath, [next, 'build'], copy).ended;
  expect(status, stdout + stderr).toBe(0);
  const port = await freePort();
  return listening(start(process.execPath, [next, 'start', '-H', '127.0.0.1', '-p', String(port)], copy), port);
}

describe.each([
  { host: 'trifold serve', launch: startExport, base: '', slash: '' },
  { host: 'trifold serve', launch: startExport, base: '/p/docs', slash: '/' },
  { host: 'next start', launch: startNext, base: '', slash: '' },
  { host: 'next start', launch: startNext, base: '/p/docs', slash: '/' },
])('$host, with base $base and slash $slash', ({ launch, base, slash }) => {
  let server: Awaited<ReturnType<typeof served>>;
  const ask = (target, accept?) => get(server.url, base + target, { accept });
  beforeAll(async () => {
    server = await launch(projectWith(files, { siteUrl: `https://example.org${base}`, trailingSlash: slash === '/' }));
  });
  afterAll(() => server?.stop());

  test.each(acceptCases.filter(({ hosts }) => hosts === 'all' || launch === startExport))(
    '$accept gives $want',
    async ({ accept, want }) => {
      for (const target of ['/', `/a${slash}`, `/a/b${slash}`]) {
        const answer = await ask(target, accept);
        expect(varyOf(answer)).toContain('accept');
        expect(answer.status).toBe(want === '406' ? 406 : 200);
        if (want === '406') expect(answer.text).toContain('text/markdown');
        else expect(answer.headers['content-type']).toBe(typeOf[want]);
      }
    },
  );

  test('a cache can tell the variants apart', async () => {
    const answers = await Promise.all(
      ['text/markdown', 'text/html', 'application/json'].map((accept) => ask(`/a${slash}`, accept)),
    );
    expect(new Set(answers.map(({ headers }) => headers.etag)).size).toBe(3);
    expect(answers.map(({ text }) => text[0])).toEqual(['-', '<', '{']);
    for (const answer of answers) {
      expect(varyOf(answer)).toContain('accept');
      expect(answer.headers['cache-control']).toBe('public, max-age=0, must-revalidate');
      expect(answer.headers.link).toBe(
        `<https://example.org${base}/a${slash}>; rel="canonical", <${base}/a.md>; rel="alternate"; type="text/markdown", <${base}/llms.txt>; rel="describedby"`,
      );
    }
  });

  test.each([
    ['/a.md', typeOf.markdown],
    ['/index.md', typeOf.markdown],
    ['/a.json', typeOf.json],
    ['/feed.json', typeOf.json],
    [slash ? '/a/index.md' : '/a.html', slash ? typeOf.markdown : typeOf.html],
    ['/llms.txt', 'text/plain; charset=utf-8'],
    ['/rss.xml', 'application/rss+xml; charset=utf-8'],
    ['/a/atom.xml', 'application/atom+xml; charset=utf-8'],
    ['/feed.generated.json', 'application/feed+json; charset=utf-8'],
    ['/sitemap.xml', 'application/xml; charset=utf-8'],
    ['/api/v1/index.json', typeOf.json],
    ['/.well-known/api-catalog', expect.stringContaining('application/linkset+json')],
    ['/figure.png', 'image/png'],
    ['/CNAME', 'application/octet-stream'],
  ])('%s names a file, and is never negotiated', async (target, type) => {
    for (const accept of ['text/markdown', 'text/html', 'application/pdf']) {
      expect(await ask(target, accept)).toMatchObject({ status: 200, headers: { 'content-type': type } });
    }
  });

  test.each(['/a.md', '/llms.txt'])('%s is UTF-8, to be shown and not downloaded', async (target) => {
    const { text, headers } = await ask(target);
    expect(text).toContain('✓ 日本');
    expect(headers['content-type']).toMatch(/^text\/.*; charset=utf-8$/);
    expect(headers['content-disposition']).toBeUndefined();
  });

  test.each(oddNames)('a page called %s negotiates', async (name) => {
    const target = `/${name.split('/').map(encodeURIComponent).join('/')}${slash}`;
    for (const [variant, type] of Object.entries(typeOf)) {
      const answer = await ask(target, type);
      expect(answer, variant).toMatchObject({ status: 200, headers: { 'content-type': type } });
      expect(answer.text).toContain(`Named ${encodeURIComponent(name)}`);
    }
  });

  test.each([
    [slash ? '/a' : '/a/', `/a${slash}`],
    [slash ? '/v1.2' : '/v1.2/', `/v1.2${slash}`],
    [slash ? '/styles.css' : '/styles.css/', `/styles.css${slash}`],
    ['/old?x=1', `/a${slash}?x=1`],
    ['/old/', `/a${slash}`],
    ['/old.md', '/a.md'],
    ['/old%20page.html', `/a${slash}`],
    ['/api/v1/', '/api/v1/index.json'],
  ])('%s redirects to %s', async (from, to) => {
    expect(await ask(from)).toMatchObject({ status: 308, headers: { location: base + to } });
  });

  test.each([
    [`/nope${slash}`, 'text/html', 'html'],
    [`/nope${slash}`, 'text/markdown', 'markdown'],
    [`/a/nope${slash}`, 'application/json', 'json'],
    ['/nope.md', '*/*', 'markdown'],
  ])('%s is a real 404 for %s', async (target, accept, variant) => {
    const answer = await ask(target, accept);
    expect(answer).toMatchObject({ status: 404, headers: { 'content-type': typeOf[variant] } });
    expect(answer.text).toContain('Page not found');
    if (!target.endsWith('.md')) expect(varyOf(answer)).toContain('accept');
  });

  if (base)
    test('the site is under its base path only', async () => {
      for (const target of ['/a', '/a.md', '/p/docsa.md']) expect((await get(server.url, target)).status).toBe(404);
      expect(await ask('')).toMatchObject({ status: 308, headers: { location: `${base}/` } });
    });

  test('hashed assets are immutable', async () => {
    const [, stylesheet] = /rel="stylesheet" href="([^"]+)"/.exec((await ask('/')).text);
    const { headers } = await get(server.url, stylesheet);
    expect(headers).toMatchObject({
      'content-type': 'text/css; charset=utf-8',
      'cache-control': expect.stringContaining('immutable'),
    });
  });
});
