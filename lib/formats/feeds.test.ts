import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { parseAtomFeed, parseJsonFeed, parseRssFeed } from 'feedsmith';
import { expect, test } from 'vitest';
import { compile, compileProject, page, projectWith } from '../../tests/support/compile.ts';
import { commit, folderWith, writeFiles } from '../../tests/support/folders.ts';

const blog = {
  'index.md': '# Site',
  'blog/old.md': page({ title: 'Old', date: '2024-01-01', updated: '2025-06-01', tags: ['C++'] }, 'Old **text**.'),
  'blog/new.md': page({ title: 'New', date: '2025-01-01T10:00:00+02:00', authors: ['Docs team', 'Ops'] }, 'New text.'),
  'docs/a.md': '# A',
};
const titles = async (site, name) => (await site.json(name)).items.map(({ title }) => title);

test('an independent parser reads all three formats', async () => {
  const { read } = await compile(blog);
  const urls = ['https://example.org/blog/new', 'https://example.org/blog/old'];

  const rss = parseRssFeed(await read('rss.xml'));
  expect(rss.items.map(({ guid }) => guid.value)).toEqual(urls);
  expect(rss.items[0]).toMatchObject({
    title: 'New',
    link: urls[0],
    pubDate: 'Wed, 01 Jan 2025 08:00:00 GMT',
    dc: { creators: ['Docs team, Ops'] },
  });
  expect(rss.items[1]).toMatchObject({
    content: { encoded: '<p>Old <strong>text</strong>.</p>' },
    categories: [{ name: 'C++' }],
  });
  expect(rss.items[0].authors).toBeUndefined();

  const atom = parseAtomFeed(await read('atom.xml'));
  expect(atom.updated).toBe('2025-06-01T00:00:00.000Z');
  expect(atom.entries.map(({ id }) => id)).toEqual(urls);
  expect(atom.entries[0].authors).toEqual([{ name: 'Docs team' }, { name: 'Ops' }]);
  expect(atom.entries[1]).toMatchObject({ published: '2024-01-01T00:00:00.000Z', updated: '2025-06-01T00:00:00.000Z' });

  const json = parseJsonFeed(await read('feed.json'));
  expect(json.items.map(({ id }) => id)).toEqual(urls);
  expect(json.items[0]).toMatchObject({
    authors: [{ name: 'Docs team' }, { name: 'Ops' }],
    content_html: '<p>New text.</p>',
  });
});

test('sections and tags have feeds of their own', async () => {
  const site = await compile(blog);
  expect(await titles(site, 'blog/feed.json')).toEqual(['New', 'Old']);
  expect(await titles(site, 'tags/c-plus-plus/feed.json')).toEqual(['Old']);
  expect(await site.read('blog/new.html')).toContain('href="https://example.org/blog/rss.xml"');
});

test('the config can limit a feed', async () => {
  expect(await titles(await compile(blog, { feedLimit: 1 }), 'feed.json')).toEqual(['New']);
});

test('without dates or git, a feed is valid and empty', async () => {
  const { read } = await compile(blog);
  expect(parseRssFeed(await read('docs/rss.xml')).items).toBeUndefined();
  expect(parseAtomFeed(await read('docs/atom.xml'))).toMatchObject({ updated: '1970-01-01T00:00:00.000Z' });
});

test('without dates, a feed lists what git saw change, as far back as it can see', async () => {
  const cwd = projectWith({ ...blog, 'docs/é b.md': '# B', 'docs/c.md': '# C' });
  commit(cwd, '2024-01-01T00:00:00Z');
  writeFiles(cwd, { 'content/docs/é b.md': '# B\n\nMore.' });
  commit(cwd, '2024-02-01T12:00:00+01:00');
  writeFiles(cwd, { 'content/docs/uncommitted.md': '' });
  const { items } = await (await compileProject(cwd)).json('docs/feed.json');
  expect(items.map(({ title, date_published }) => `${title} ${date_published}`)).toEqual([
    'B 2024-02-01T11:00:00.000Z',
    'A 2024-01-01T00:00:00.000Z',
    'C 2024-01-01T00:00:00.000Z',
  ]);

  const clone = path.join(folderWith(), 'clone');
  execFileSync('git', ['clone', '-q', '--depth=1', `file://${cwd}`, clone]);
  const shallow = await compileProject(clone);
  expect(await titles(shallow, 'docs/feed.json')).toEqual([]);
  expect(shallow.diagnostics).toMatchObject([{ severity: 'notice', code: 'shallow-history' }]);
});
