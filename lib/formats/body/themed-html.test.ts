import fc from 'fast-check';
import { parseEntities } from 'parse-entities';
import { expect, test } from 'vitest';
import { soup } from '../../../tests/support/arbitraries.ts';
import { compile, compilePage, compilePages, compileProject, projectWith } from '../../../tests/support/compile.ts';
import { writeFiles } from '../../../tests/support/folders.ts';

const textOf = (html: string) => parseEntities(html.replace(/<[^>]*>/g, ''));

test('code is coloured, and its marked lines keep their colours', async () => {
  const { themed } = await compilePage('```js title="a<b.js" {2}\n/* a\nb */\nlet c\n```');
  expect(themed).toContain('<header>a&#x3C;b.js</header>');
  expect(themed).toContain(
    '<span class="c">/* a\n</span><mark><span class="c">b */</span>\n</mark><span class="k">let</span>',
  );
});

test.each(['TS', 'Haskell', 'c++'])('%s is coloured, whether or not its grammar is a usual one', async (language) => {
  expect((await compilePage(`~~~${language}\nif 1\n~~~`)).themed).toContain('<span class="k">if</span>');
});

test('highlighting never changes the text of code', async () => {
  const code = soup([
    '<a b="',
    '">',
    '${',
    '}',
    '`',
    "'",
    '/*',
    '*/',
    '&amp;',
    '\n',
    '- ',
    '+ ',
    '#',
    '\\',
    'x',
    '<script>',
  ]);
  const language = fc.constantFrom('js', 'tsx', 'html', 'md', 'diff', 'bash', 'yaml', 'php', 'extend', 'constructor');
  const cases = fc
    .sample(fc.tuple(language, code), 150)
    .map(([name, text]) => [name, `x${text.replace(/[^\n -~]/g, '')}x`]);
  const pages = await compilePages(cases.map(([name, text]) => `~~~~~~${name} {1}\n${text}\n~~~~~~`));
  expect(pages.map(({ themed }) => textOf(themed))).toEqual(cases.map(([, text]) => `${text}\n`));
});

test("the site's images get their size, and all load lazily", async () => {
  const image = '<svg xmlns="http://www.w3.org/2000/svg" width="200" height="100"/>';
  const source =
    '![a](<a b.svg#only-dark>)\n\n<img src="a%20b.svg" width="50">\n\n![c](https://example.com/c.png) ![d](d.png)';
  const { themed } = await compilePage(source, { siteUrl: 'https://example.org/x' }, { 'a b.svg': image, 'd.png': '' });
  const images = themed.match(/<img[^>]*>/g);
  expect(images.map((tag) => tag.match(/(?<=(?:width|height)=")\d+/g))).toEqual([
    ['200', '100'],
    ['50', '25'],
    null,
    null,
  ]);
  expect(images.filter((tag) => tag.includes('loading="lazy"'))).toHaveLength(4);
});

test('a heading is its own link, unless it holds one', async () => {
  const { themed } = await compilePage('## A\n\n## [B](https://example.com)');
  expect(themed).toContain('<h2 id="a"><a class="anchor" href="#a">A</a></h2>');
  expect(themed).toContain('B</a><a class="anchor" href="#b" aria-label="Link to this section"></a></h2>');
});

test('maths is typeset, and a formula that cannot be is shown and reported', async () => {
  const { themed, diagnostics } = await compilePage('$$\nx^2\n$$\n\n$$\n\\nosuch{<b>}\n$$');
  expect(themed).toContain('<msup><mi>x</mi><mn>2</mn></msup>');
  expect(themed).toContain('<code>\\nosuch{&#x3C;b>}</code>');
  expect(diagnostics).toMatchObject([{ code: 'invalid-math', file: 'page.md', line: 5 }]);
});

test('the files of maths and diagrams are published only if a page needs them', async () => {
  const published = async (source: string) => {
    const { names } = await compile({ 'a.md': source });
    return [/KaTeX/, /mermaid/].map((pattern) => names.some((name) => pattern.test(name)));
  };
  expect(await published('Text')).toEqual([false, false]);
  expect(await published('$$\nx\n$$')).toEqual([true, false]);
  expect(await published('```mermaid\ngraph LR\n```')).toEqual([false, true]);
});

test('rehype plugins change what people get and nothing else, and their failure names the page', async () => {
  const withPlugin = (transform: string) => {
    const cwd = projectWith({ 'a.md': 'Text' });
    writeFiles(cwd, {
      'content/trifold.config.mjs': `export default { search: false, rehypePlugins: [() => ${transform}] }`,
    });
    return compileProject(cwd);
  };
  const site = await withPlugin('(tree) => { tree.children.push({ type: "text", value: "Added" }) }');
  expect(await site.read('a.html')).toContain('<p>Text</p>Added');
  expect((await site.read('a.md')) + (await site.read('a.json'))).not.toContain('Added');
  await expect(withPlugin('(tree, file) => { if (file.path) throw new Error("No luck") }')).rejects.toMatchObject({
    diagnostics: [
      { code: 'plugin-failed', file: expect.stringMatching(/a\.md$/), message: expect.stringContaining('No luck') },
    ],
  });
});
