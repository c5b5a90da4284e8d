import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { exportProject, page, projectWith } from '../../tests/support/compile.ts';
import { readFolder } from '../../tests/support/folders.ts';
import { createHandler, loadSite, TrifoldError } from './index.ts';

const files = {
  'index.md': '# Home',
  'docs/b.md': page({ order: 1 }, '# B\n\n## Part\n\n[A](a.md)'),
  'docs/a.md': page({ order: 2, tags: ['Big News'] }, '# A'),
  'docs/hidden.md': page({ unlisted: true }, '# Hidden'),
  'docs/draft.md': page({ draft: true }, '# Draft'),
  'café.md': '# Café',
};

test('pages are filtered, in the order of the navigation', async () => {
  const site = await loadSite({ cwd: projectWith(files) });
  const paths = (filter) => site.pages(filter).map(({ path }) => path);
  expect(paths({ section: '/docs' })).toEqual(['/docs', '/docs/b', '/docs/a']);
  expect(paths({ section: '/docs', unlisted: true })).toEqual(['/docs', '/docs/b', '/docs/a', '/docs/hidden']);
  expect([paths({ tag: 'Big News' }), paths({ tag: 'big-news' })]).toEqual([['/docs/a'], ['/docs/a']]);
  expect(paths({ unlisted: true })).not.toContain('/404');
  expect(await site.page('/docs/draft')).toBeUndefined();
  expect((await site.page('/cafe\u0301/')).title).toBe('Café');
});

test('a page is rendered as a build renders it, and loading writes nothing', async () => {
  const cwd = projectWith(files);
  const before = readFolder(cwd);
  const site = await loadSite({ cwd });
  const rendered = await Promise.all(['html', 'markdown', 'json'].map((format) => site.render('/docs/b', format)));
  expect(readFolder(cwd)).toEqual(before);

  await exportProject(cwd);
  const exported = ['html', 'md', 'json'].map((type) => readFileSync(path.join(cwd, `out/docs/b.${type}`), 'utf8'));
  expect(rendered).toEqual(exported);
  expect(await site.page('/docs/b')).toEqual(JSON.parse(exported[2]));
});

test('faults are typed diagnostics', async () => {
  const cwd = projectWith({ 'setup.md': '[x](nope.md)' });
  const failure = await loadSite({ cwd, strict: true }).catch((error) => error);
  expect(failure).toBeInstanceOf(TrifoldError);
  expect(failure).toMatchObject({ kind: 'content', diagnostics: [{ code: 'broken-link', line: 1 }] });

  const site = await loadSite({ cwd });
  expect(site.diagnostics).toEqual(failure.diagnostics);
  await expect(site.render('/setpu', 'html')).rejects.toMatchObject({
    diagnostics: [{ code: 'unknown-page', hint: 'Did you mean "/setup"?' }],
  });
  await expect(site.render('/setup', 'md')).rejects.toMatchObject({ diagnostics: [{ code: 'unknown-format' }] });
  await expect(createHandler(cwd)).rejects.toMatchObject({ kind: 'usage', diagnostics: [{ code: 'not-an-export' }] });
});

test('a handler negotiates over an export, and keeps a private one closed', async () => {
  const cwd = projectWith(files);
  await exportProject(cwd);
  const token = 'a-token-of-some-length';
  const handle = await createHandler(path.join(cwd, 'out'), { tokens: [token] });
  const ask = (headers) => handle(new Request('https://example.org/docs/a', { headers }), { context: true });
  expect((await ask({})).status).toBe(401);
  const answer = await ask({ accept: 'text/markdown', authorization: `Bearer ${token}` });
  expect(await answer.text()).toContain('\n# A\n');
  expect(answer.headers.get('vary')).toContain('Accept');
});
