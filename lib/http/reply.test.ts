import { expect, test } from 'vitest';
import { exportManifestSchema } from './export-manifest.ts';
import { contentTypeOf } from './media-types.ts';
import { methodReply, replyTo } from './reply.ts';
import { route } from './route.ts';

const stems = ['index', '404', 'a', 'french', 'fr', 'fr/404', 'fr/a', 'fr/v1', 'fr/v1/404', 'fr/v1/a'];
const files = new Set([...stems.flatMap((stem) => [`${stem}.html`, `${stem}.md`, `${stem}.json`]), 'fr/demo.html']);
const site = {
  scheme: { origin: 'https://example.org', basePath: '/p', trailingSlash: false },
  llmsFile: 'llms.txt',
  contentSecurityPolicy: "default-src 'self'",
  editions: [
    { prefix: '', language: 'en', llmsFile: 'llms.txt' },
    { prefix: '/fr', language: 'fr', llmsFile: 'fr/llms.txt' },
    { prefix: '/fr/v1', language: 'fr-CA', llmsFile: 'fr/v1/llms.txt' },
  ],
  redirects: new Map(),
  has: (file) => files.has(file),
};
const ask = (path, accept?, given = site) => replyTo(given, route(given, `/p${path}`, accept), '', contentTypeOf);

test.each([
  ['/', 'en', ''],
  ['/french', 'en', ''],
  ['/fr', 'fr', '/fr'],
  ['/fr.md', 'fr', '/fr'],
  ['/fr/a', 'fr', '/fr'],
  ['/fr/v1.json', 'fr-CA', '/fr/v1'],
  ['/fr/v1/a', 'fr-CA', '/fr/v1'],
])('%s belongs to the edition with the longest prefix', (path, language, prefix) => {
  const { headers } = ask(path);
  expect(headers['Content-Language']).toBe(language);
  expect(headers.Link).toContain(`</p${prefix}/llms.txt>; rel="describedby"`);
});

test.each([
  ['/nope', 'text/html', '404.html', 'en'],
  ['/fr/nope', 'text/markdown', 'fr/404.md', 'fr'],
  ['/fr/v1/nope.json', '*/*', 'fr/v1/404.json', 'fr-CA'],
])("%s gets its edition's 404", (path, accept, file, language) => {
  expect(ask(path, accept)).toMatchObject({ status: 404, file, headers: { 'Content-Language': language } });
});

test('a site without editions claims no language', () => {
  expect(ask('/fr/a', null, { ...site, editions: undefined }).headers).not.toHaveProperty('Content-Language');
});

test("the policy is for the HTML of pages, and not for the author's own files", () => {
  const policyOf = (path) => ask(path).headers['Content-Security-Policy'];
  expect(['/a', '/a.html', '/nope'].map(policyOf)).toEqual(Array(3).fill("default-src 'self'"));
  expect(['/a.md', '/fr/demo.html'].map(policyOf)).toEqual([undefined, undefined]);
});

test('a site can only be read', () => {
  expect(['GET', 'HEAD', 'OPTIONS', 'PUT'].map((method) => methodReply(method)?.status)).toEqual([
    undefined,
    undefined,
    204,
    405,
  ]);
});

test.each([{ prefix: 'fr' }, { prefix: '/fr/' }, { prefix: '/a b' }, { prefix: '/..' }, { language: 'fr";' }])(
  'a manifest may not hold the edition %o',
  (fault) => {
    const parse = (edition) =>
      exportManifestSchema.safeParse({ ...site, format: 1, redirects: [], editions: [edition] });
    expect(parse(site.editions[1]).success).toBe(true);
    expect(parse({ ...site.editions[1], ...fault }).success).toBe(false);
  },
);
