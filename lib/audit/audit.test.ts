import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../tests/support/processes.ts';
import { negotiate } from '../http/accept.ts';
import { audit } from './audit.ts';
import { explain } from './client.ts';
import { asDiagnostic } from './findings.ts';
import { beginVisit } from './visit.ts';

async function listen(handler) {
  const asked = [];
  const server = createServer((request, response) => {
    asked.push(request);
    handler(request, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, asked };
}

/** A small site that Trifold did not make, and that does everything right unless it is told otherwise. */
function site({ choose = negotiate, edit = (_answer, _request) => {}, files = {}, cacheKey = undefined } = {}) {
  const cache = new Map();
  const answerTo = (request) => {
    const { pathname } = new URL(request.url, 'http://any');
    const all = {
      '/llms.txt': ['text/plain', '# Site\n\n- [A](/a.md)'],
      '/a.md': ['text/markdown', '# A'],
      '/sitemap.xml': ['application/xml', '<urlset><url><loc>/a</loc></url></urlset>'],
      '/rss.xml': ['application/rss+xml', '<rss><item><link>/a</link></item></rss>'],
      ...files,
    };
    const variant = choose(request.headers.accept) === 'markdown' ? 'markdown' : 'html';
    const html =
      '<!doctype html><link rel=alternate type=text/markdown href=/a.md><link rel=alternate type=application/rss+xml href=/rss.xml>';
    const [type, body] = all[pathname] ?? [`text/${variant}`, variant === 'html' ? html : '# Page'];
    const status = all[pathname] || ['/', '/a'].includes(pathname) ? 200 : 404;
    const answer = {
      status,
      body,
      headers: { 'content-type': `${type}; charset=utf-8`, vary: 'Accept', etag: `"${type}"` },
    };
    edit(answer, request);
    return answer;
  };
  return (request, response) => {
    const key = cacheKey?.(request.url);
    const { status, headers, body } = cache.get(key) ?? answerTo(request);
    if (key) cache.set(key, { status, headers: { ...headers, age: '1' }, body });
    const isFresh = headers.etag && request.headers['if-none-match'] === headers.etag;
    response.writeHead(isFresh ? 304 : status, { ...headers, 'content-encoding': 'gzip' }).end(gzipSync(body));
  };
}

const codesOf = ({ findings }) => findings.map(({ code }) => code);
const audited = async (handler, limits?) => audit((await listen(handler)).url, limits);

test('a correct site passes every check', async () => {
  const result = await audited(site());
  expect(result.findings).toEqual([]);
  expect(new Set(Object.values(result.checks))).toEqual(new Set(['passed']));
  expect(result.pages.map((url) => new URL(url).pathname)).toEqual(['/', '/a']);
});

const isMarkdown = ({ headers }) => headers['content-type'].startsWith('text/markdown');
const typed = (type, isChosen) => (answer) =>
  isChosen(answer) && Object.assign(answer.headers, { 'content-type': type });

test.each([
  ['no Vary', 'no-vary', { edit: ({ headers }) => delete headers.vary }],
  ['Vary on Markdown alone', 'no-vary', { edit: (answer) => isMarkdown(answer) || delete answer.headers.vary }],
  ['Vary: Accept-Encoding', 'no-vary', { edit: ({ headers }) => (headers.vary = 'Accept-Encoding') }],
  ['substring matching', 'substring-matching', { choose: (accept) => /text\/markdown/i.test(accept) && 'markdown' }],
  ['matching the whole header', 'wrong-variant', { choose: (accept) => accept === 'text/markdown' && 'markdown' }],
  ['no negotiation', 'no-negotiation', { choose: () => 'html' }],
  ['no charset', 'no-charset', { edit: typed('text/markdown', isMarkdown) }],
  ['Markdown as a download', 'wrong-type', { edit: typed('application/octet-stream', isMarkdown) }],
  ['a soft 404', 'soft-404', { edit: (answer) => (answer.status = 200) }],
  [
    'unknown URLs sent home',
    'soft-404',
    { edit: (answer) => answer.status === 404 && Object.assign(answer, { status: 302, headers: { location: '/' } }) },
  ],
  ['an HTML 404 for agents', 'html-404', { edit: typed('text/html', ({ status }) => status === 404) }],
  ['a cache that ignores Vary', 'mixed-variants', { cacheKey: (url) => url }],
  ['a cache that ignores the query too', 'mixed-variants', { cacheKey: (url) => url.split('?')[0] }],
  ['one ETag for both', 'shared-etag', { edit: ({ headers }) => (headers.etag = '"same"') }],
  ['no ETag', 'no-revalidation', { edit: ({ headers }) => delete headers.etag }],
  [
    'no link to the Markdown',
    'no-alternate',
    { edit: (answer) => (answer.body = answer.body.replace('text/markdown', '')) },
  ],
  ['no llms.txt', 'no-llms-txt', { files: { '/llms.txt': undefined } }],
  ['no sitemap', 'no-sitemap', { files: { '/sitemap.xml': undefined } }],
  ['llms.txt without a title', 'malformed-file', { files: { '/llms.txt': ['text/plain', 'Hello'] } }],
  ['a page in place of a feed', 'malformed-file', { files: { '/rss.xml': ['text/html', '<html>'] } }],
  ['a dead link in llms.txt', 'broken-link', { files: { '/a.md': undefined } }],
  ['a dead link in a feed', 'broken-link', { files: { '/rss.xml': ['text/xml', '<rss><item><link>/gone</link>'] } }],
  [
    'a dead link in a sitemap',
    'broken-link',
    {
      files: {
        '/sitemap.xml': ['text/xml', '<sitemapindex><loc>/1.xml</loc>'],
        '/1.xml': ['text/xml', '<urlset><loc>/gone</loc>'],
      },
    },
  ],
])('%s is called %s, and nothing else', async (_fault, code, options) => {
  const result = await audited(site(options));
  expect(codesOf(result)).toEqual([code]);
  const { message, hint, severity } = asDiagnostic(result.findings[0]);
  expect(message).toMatch(/Sent +GET http:.*\n +Received +\d{3}/);
  expect(hint).toBeTruthy();
  expect(Object.values(result.checks)).toContain(severity === 'error' ? 'failed' : 'warned');
});

test("an agent's request never lands in a visitor's cache entry", async () => {
  const { url, asked } = await listen(site({ cacheKey: (target) => target }));
  await audit(url);
  const ofAgents = asked.filter(({ headers }) => headers.accept?.includes('markdown'));
  expect(ofAgents.length).toBeGreaterThan(0);
  for (const request of ofAgents) expect(request.url).toContain('trifold-audit-');
});

test('a public site that was built without its URL is told so', async () => {
  const url = new URL('https://example.org/');
  const headers = { 'content-type': 'text/html', link: '<http://localhost:3000/>; rel="canonical"' };
  const client = { origin: url.origin, get: async () => ({ url, status: 200, headers, text: '' }) };
  const faults = [];
  await beginVisit(client, url, (fault) => faults.push(fault));
  expect(faults).toEqual(['local-links']);
});

describe('it asks no other origin', () => {
  test('by a redirect', async () => {
    const other = await listen(site());
    const result = await audited((_request, response) => response.writeHead(301, { location: other.url }).end());
    expect(result.findings).toMatchObject([{ code: 'redirects-elsewhere', hint: expect.stringContaining(other.url) }]);
    expect(other.asked).toEqual([]);
  });

  test('by a link, or by a link that redirects', async () => {
    const other = await listen(site());
    const { host } = new URL(other.url);
    const files = {
      '/llms.txt': ['text/plain', `# Site\n[A](${other.url}/a.md) [B](//${host}/) [C](/.//${host}/) [D](/away)`],
    };
    const edit = (answer, { url }) =>
      /away|\/\//.test(url) && Object.assign(answer, { status: 302, headers: { location: other.url } });
    expect(codesOf(await audited(site({ files, edit })))).toEqual([]);
    expect(other.asked).toEqual([]);
  });

  test("when it is a preview, whose links are tried on the preview's own origin", async () => {
    const other = await listen(site());
    const files = { '/llms.txt': ['text/plain', `# Site\n[A](${other.url}/gone.md)`] };
    const edit = ({ headers }) => (headers.link = `<${other.url}/>; rel="canonical"`);
    expect(codesOf(await audited(site({ files, edit })))).toEqual(['other-origin', 'broken-link']);
    expect(other.asked).toEqual([]);
  });
});

describe('its limits', () => {
  test('a huge sitemap costs no more requests', async () => {
    const locs = Array.from({ length: 5000 }, (_, index) => `<loc>/a?${index}</loc>`).join('');
    const { url, asked } = await listen(site({ files: { '/sitemap.xml': ['text/xml', `<urlset>${locs}`] } }));
    expect(await audit(url)).toMatchObject({ findings: [], requests: asked.length, pages: { length: 5 } });
    expect(asked.length).toBeLessThan(80);
  });

  test('it stops at the last request that it may make', async () => {
    const { url, asked } = await listen(site());
    expect(codesOf(await audit(url, { requests: 5 }))).toEqual(['audit-limit']);
    expect(asked).toHaveLength(5);
  });

  test('it gives up on a circle of redirects', async () => {
    const result = await audited((_request, response) => response.writeHead(302, { location: '/' }).end());
    expect(result).toMatchObject({
      requests: 6,
      findings: [{ code: 'no-page', hint: expect.stringContaining('circle') }],
    });
  });

  test('it reads only the start of a body that never ends', async () => {
    const usual = site();
    const result = await audited((request, response) => {
      if (request.url !== '/a.md') return usual(request, response);
      response.writeHead(200, { 'content-type': 'text/markdown; charset=utf-8' });
      const more = () => response.destroyed || response.write('# A\n'.repeat(10_000), more);
      more();
    });
    expect(result.findings).toEqual([]);
  });

  test.each([
    ['never begins', () => {}],
    ['never ends', (_request, response) => response.write('<')],
  ])('it gives up on an answer that %s', async (_how, handler) => {
    const { findings } = await audited(handler, { answerMs: 200 });
    expect(findings).toMatchObject([{ code: 'unreachable', message: expect.stringContaining('within 0.2 s') }]);
  });

  test('it tries again when Retry-After lets it', async () => {
    const usual = site();
    let opensAt: number;
    const { url, asked } = await listen((request, response) => {
      opensAt ??= performance.now() + 900;
      if (performance.now() < opensAt) response.writeHead(429, { 'retry-after': '1' }).end();
      else usual(request, response);
    });
    expect(codesOf(await audit(url))).toEqual([]);
    expect(asked.filter((request) => request.url === '/')).toHaveLength(2);
  });

  test.each(['3600', new Date(Date.now() + 3_600_000).toUTCString()])('it will not wait for %s', async (after) => {
    const result = await audited((_request, response) => response.writeHead(503, { 'retry-after': after }).end());
    expect(result).toMatchObject({ requests: 1, findings: [{ code: 'rate-limited' }] });
  });
});

describe('a site that cannot be audited', () => {
  test('is not listening', async () => {
    const { findings, checks } = await audit(`http://127.0.0.1:${await freePort()}`);
    expect(findings).toMatchObject([{ code: 'unreachable', message: expect.stringContaining('Nothing is listening') }]);
    expect(checks).toMatchObject({ reachable: 'failed', accept: 'skipped' });
  });

  test('does not speak TLS', async () => {
    const { findings } = await audit((await listen(site())).url.replace('http', 'https'));
    expect(findings[0].message).toContain('does not speak TLS');
  });

  test.each([
    ['ENOTFOUND', 'does not resolve'],
    ['DEPTH_ZERO_SELF_SIGNED_CERT', 'not trusted'],
    ['HPE_INVALID_CONSTANT', 'malformed'],
  ])('fails with %s', (code, cause) => {
    expect(explain(Object.assign(new Error('Failed'), { code }), new URL('https://example.org'))[0]).toContain(cause);
  });

  test('wants a password, which is then sent and never shown', async () => {
    const usual = site();
    const { url } = await listen((request, response) =>
      request.headers.authorization === `Basic ${btoa('me:s@cret+1')}`
        ? usual(request, response)
        : response.writeHead(401).end(),
    );
    expect((await audit(url)).findings).toMatchObject([{ code: 'no-page', hint: expect.stringContaining('password') }]);
    const result = await audit(url.replace('//', '//me:s%40cret+1@'));
    expect(result.findings).toEqual([]);
    expect(JSON.stringify(result)).not.toContain('cret');
  });

  test.each(['example.org', 'file:///etc/hosts', ''])('is called "%s"', async (url) => {
    await expect(audit(url)).rejects.toMatchObject({ kind: 'usage' });
  });
});
