import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { soup } from '../../tests/support/arbitraries.ts';
import { compile, compilePage, compilePages, failureOf, page, projectWith } from '../../tests/support/compile.ts';

describe('titles', () => {
  test.each([
    ['front matter', page({ title: 'A' }, 'Text'), 'A', 'Text\n'],
    ['the first H1', 'Text\n\n# The `A`', 'The A', 'Text\n'],
    ['an HTML H1', '<h1 align="center">\n  A\n</h1>\n\nText', 'A', 'Text\n'],
    ['the file name', '## B', 'Page', '## B\n'],
    ['front matter, with an H1 that repeats it', page({ title: 'A b' }, '# A B\n\nText'), 'A b', 'Text\n'],
    ['front matter, with an H1 that does not', page({ title: 'A' }, '# B'), 'A', '## B\n'],
  ])('come from %s', async (_, source, title, markdown) => {
    expect(await compilePage(source)).toMatchObject({ title, markdown });
  });

  test('are shown once', async () => {
    const { read } = await compile({ 'a.md': page({ title: 'Once' }, '# Once\n\nText') });
    expect((await read('a.html')).match(/<h1.*?<\/h1>/g)).toEqual(['<h1 id="once">Once</h1>']);
    expect((await read('a.md')).match(/^#+ .*/gm)).toEqual(['# Once']);
  });
});

test('the description is the first paragraph that has words', async () => {
  const { description } = await compilePage(
    '# A\n\n![Badge](https://example.com/b.svg)\n\n> Quote\n\nThe *first*\nline.\n\nMore.',
  );
  expect(description).toBe('The first line.');
});

test("heading ids are GitHub's", async () => {
  const { headings } = await compilePage(
    '# Setup\n## Setup\n## What’s `new` in v2.0?\n## A & B\n## 日本語 🎉\n## Setup',
  );
  expect(headings.map(({ id }) => id)).toEqual(['setup-1', 'whats-new-in-v20', 'a--b', '日本語-', 'setup-2']);
});

test('GFM and footnotes reach both kinds of HTML, with links that meet their ids', async () => {
  const { html, themed } = await compilePage('| a |\n|--:|\n| ~~b~~ |\n\n- [x] c[^n]\n\n[^n]: Note');
  for (const output of [html, themed]) {
    expect(output).toContain('<td align="right"><del>b</del></td>');
    expect(output).toMatch(/<input type="checkbox" checked disabled[ >]/);
    const targets = [...output.matchAll(/href="#([^"]+)"/g)].map(([, id]) => id);
    expect(targets).toHaveLength(2);
    for (const id of targets) expect(output).toContain(`id="${id}"`);
  }
});

test('a footnote that nothing cites is reported', async () => {
  expect((await compilePage('Text\n\n[^n]: Note')).diagnostics).toMatchObject([{ code: 'unused-footnote', line: 3 }]);
});

describe('raw HTML', () => {
  test('keeps the Markdown between its tags', async () => {
    const source = '<aside>\n<header>More</header>\n\n- a\n- <kbd>b</kbd>\n\n</aside>\n\nAfter\n';
    const { markdown, html } = await compilePage(source);
    expect(markdown).toBe(source);
    expect(html.replaceAll('\n', '')).toBe(
      '<aside><header>More</header><ul><li>a</li><li><kbd>b</kbd></li></ul></aside><p>After</p>',
    );
  });

  test('may leave out closing tags, or close at the end of a paragraph', async () => {
    const { html } = await compilePage('<ul><li>a<li>b</ul>\n\n<div>\n\nc</div>\n\nd');
    expect(html.replaceAll('\n', '')).toBe('<ul><li>a</li><li>b</li></ul><div><p>c</p></div><p>d</p>');
  });

  test('keeps the spacing of preformatted text', async () => {
    expect((await compilePage('<pre>a\n\n    b</pre>')).html).toContain('<pre>a\n\n    b</pre>');
  });

  test.each(['Vec<T>', 'Promise<object>', 'cp <source> <target>', 'a <div> holds it', 'the <script> tag'])(
    'is prose in "%s"',
    async (text) => {
      const { html, diagnostics } = await compilePage(`Use ${text}.`);
      expect(html).toBe(`<p>Use ${text.replaceAll('<', '&#x3C;')}.</p>\n`);
      expect(diagnostics).toEqual([]);
    },
  );

  const unsafe = [
    '<script>alert(1)</script>',
    '<img src="https://example.com/a.png" onerror="alert(2)">',
    '[text](javascript:alert(3)) <a href=" jav&#x09;ascript:alert(4)">more</a>',
    '<iframe src="https://example.com/video" title="Film"></iframe>',
  ].join('\n\n');

  test('loses what could run, in every format, with a warning for each', async () => {
    const { all, diagnostics } = await compile({ 'a.md': page({ date: '2025-01-01' }, unsafe) });
    const files = await all();
    for (const [name, text] of Object.entries(files)) expect(text, name).not.toMatch(/alert\(|<iframe/);
    expect(files['a.md']).toContain('text <a>more</a>\n\n[Film](https://example.com/video)');
    expect(diagnostics.map(({ code, line }) => `${code} ${line}`)).toEqual(
      [4, 6, 8, 8, 10].map((line) => `unsafe-html ${line}`),
    );
  });

  test('is kept when trusted, except in the HTML for feeds', async () => {
    const { themed, html, diagnostics } = await compilePage(unsafe, { trustHtml: true });
    for (const part of ['<script>alert(1)</script>', 'onerror="alert(2)"', '<iframe src='])
      expect(themed).toContain(part);
    expect(html).not.toMatch(/alert\(|<iframe/);
    expect(diagnostics).toEqual([]);
  });

  test('never yields a script, handler or script URL', async () => {
    const pieces = [
      '<script>',
      '</script>',
      '<a ',
      '<img ',
      '<svg>',
      '<style>',
      '<div>',
      '</div>',
      '>',
      '/>',
      ' onload=x',
      ' ONCLICK="x"',
    ];
    pieces.push(
      ' href=',
      ' src=',
      '"',
      "'",
      'javascript:x',
      'java&#115;cript:x',
      '<!--',
      '-->',
      '\n',
      '\n\n',
      '[a](',
      ')',
      '<',
      '<Card ',
      '`',
    );
    for (const { source, themed } of await compilePages(fc.sample(soup(pieces, 20), 1000))) {
      for (const tag of themed.match(/<(?:[^">]|"[^"]*")*>/g) ?? []) {
        expect(tag, source).not.toMatch(/^<(?:script|style|iframe)| (?:href|src)="\s*javascript:/i);
        expect(tag.replace(/"[^"]*"/g, ''), source).not.toMatch(/ on/i);
      }
    }
  });
});

test.each([
  ['quotes', '>'.repeat(5000)],
  ['lists', `${'- '.repeat(5000)}a`],
  ['tags', '<div>'.repeat(5000)],
  ['emphasis', `${'*a '.repeat(5000)}b${' a*'.repeat(5000)}`],
])('%s nested past the limit are refused', async (_, source) => {
  const { diagnostics } = await failureOf(projectWith({ 'a.md': `Text\n\n${source}` }));
  expect(diagnostics).toMatchObject([{ code: 'nested-too-deep', file: 'a.md', line: 3 }]);
});
