import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { compile, compilePage, compileProject, failureOf, page, projectWith } from './support/compile.ts';
import { folderWith } from './support/folders.ts';

const clean =
  '---\ntitle: "Café: a guide"\ndate: 2025-03-14\ntags: [one, two]\n---\n\n:::tip\nIt’s “fine”.\n:::\n\n```js\na\n\nb\n```\n';
const siteOf = async (files) => {
  const { all, diagnostics } = await compile(files);
  return { diagnostics, files: await all() };
};
const expected = await siteOf({ 'café au lait.md': clean });

describe('the same site comes from a file', () => {
  test.each([
    ['with a byte-order mark', `\uFEFF${clean}`],
    ['in UTF-16', iconv.encode(clean, 'utf-16le', { addBOM: true })],
    ['in big-endian UTF-16 with no mark', iconv.encode(clean, 'utf-16be')],
    ['in Windows-1252', iconv.encode(clean, 'windows-1252')],
    ['with CRLF', clean.replaceAll('\n', '\r\n')],
    ['with lone CR', clean.replaceAll('\n', '\r')],
    ['with blank lines first', `\n \n${clean}`],
    ['with keys in capitals', clean.replace('title', 'Title').replace('tags', 'TAGS')],
    ['with tags in one string', clean.replace('[one, two]', 'one, two')],
    ['with a colon in an unquoted title', clean.replaceAll('"', '')],
    ['with its date spelled out', clean.replace('2025-03-14', 'March 14, 2025')],
  ])('%s', async (_, source) => {
    expect(await siteOf({ 'café au lait.md': source })).toEqual(expected);
  });

  test.each(['café au lait.MD', 'cafe\u0301 au lait.md', 'café au lait.markdown'])('called %s', async (name) => {
    expect(await siteOf({ [name]: clean })).toEqual(expected);
  });
});

test.each([
  ['a number as its title', '---\ntitle: 1.10\n---\nText', { title: '1.10' }],
  ['a thematic break first', '---\n\nSome text.\n\n---\n\nMore.', { markdown: '---\n\nSome text.\n\n---\n\nMore.\n' }],
  ['nothing in it', '', { title: 'Page', markdown: '' }],
])('a file may have %s', async (_, source, result) => {
  expect(await compilePage(source)).toMatchObject({ ...result, diagnostics: [] });
});

test.each(['constructor', '__proto__', 'feed', 'toString'])('a page may be called %s', async (name) => {
  const { json } = await compile(
    { [`${name}.md`]: page({ tags: [name] }, 'Text') },
    { dialects: { docusaurus: false } },
  );
  expect(await json(`${name}.json`)).toMatchObject({ markdown: 'Text\n' });
});

test.each([
  ['a date that can be read in two ways', page({ date: '03/04/2025' }), /the day or the month may come first/],
  [
    'an encoding that cannot be told',
    iconv.encode('# Привет, мир', 'windows-1251'),
    /encoding of this file cannot be told/,
  ],
])('%s is an error that says so', async (_, source, cause) => {
  expect((await failureOf(projectWith({ 'a.md': source }))).diagnostics[0].message).toMatch(cause);
});

test.each([
  ['two pages', { 'FAQ.md': '', 'faq.md': '' }],
  ['a page and a folder', { 'FAQ.md': '', 'faq/why.md': '' }],
])('%s whose names differ only by case get a warning', async (_, files) => {
  expect((await compile(files)).diagnostics).toMatchObject([{ severity: 'warning', code: 'case-conflict' }]);
});

describe.each([
  ['a JSON config', (saved) => ({ 'trifold.config.json': saved('{ "title": "Café" }') })],
  ['a TypeScript config', (saved) => ({ 'trifold.config.ts': saved('export default { title: "Café" };') })],
  [
    'a stylesheet',
    (saved) => ({ 'trifold.config.json': '{ "css": ["a.css"] }', 'a.css': saved('a::after { content: "Café" }') }),
  ],
])('%s', (_, filesWith) => {
  const project = (saved) => folderWith({ 'index.md': '# Kiln', ...filesWith(saved) });
  const htmlOf = async (saved) => (await compileProject(project(saved))).read('index.html');

  test.each(['utf-16le', 'windows-1252'])('in %s is read as in UTF-8', async (encoding) => {
    expect(await htmlOf((text) => iconv.encode(text, encoding, { addBOM: true }))).toBe(await htmlOf((text) => text));
  });

  test('in another encoding is refused', async () => {
    const cwd = project((text) => iconv.encode(text.replace('Café', 'Мастерская'), 'windows-1251'));
    await expect(compileProject(cwd)).rejects.toMatchObject({
      diagnostics: [{ line: 1, message: expect.stringMatching(/^The encoding of this file cannot be told/) }],
    });
  });
});
