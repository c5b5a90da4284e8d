import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { compileProject, failureOf, page, projectWith } from '../../tests/support/compile.ts';

const include = (name) => `<!--@include: ${name}-->\n`;

test.each([
  ['outside the content folder', '../secret.md'],
  ['behind a symbolic link', 'link.md'],
  ['hidden', '.notes.md'],
  ['a draft', 'draft.md'],
])('a file that is %s is not included', async (_, name) => {
  const cwd = projectWith({
    'a.md': `${include(name)}\n![[${name}]]\n\n--8<-- "${name}"\n\n<<< ${name}`,
    '../secret.md': 'Classified',
    '.notes.md': 'Classified',
    'draft.md': page({ draft: true }, 'Classified'),
  });
  symlinkSync('../secret.md', path.join(cwd, 'content/link.md'));
  const { all, diagnostics } = await compileProject(cwd);
  expect(JSON.stringify(await all())).not.toContain('Classified');
  expect(diagnostics).toContainEqual(expect.objectContaining({ code: 'broken-include', file: 'a.md', line: 1 }));
});

test('the config can allow other folders', async () => {
  const cwd = projectWith(
    { 'a.md': '<<< ../examples/a.js', '../examples/a.js': 'run();\n' },
    { includeRoots: ['examples'] },
  );
  expect((await (await compileProject(cwd)).json('a.json')).markdown).toBe('```js title="a.js"\nrun();\n```\n');
});

test("an included file's links are read from that file, and reported there", async () => {
  const cwd = projectWith({
    'a.md': include('./deep/_part.md'),
    'deep/_part.md': '[B](b.md)\n[C](c.md)',
    'deep/b.md': '',
  });
  const { json, diagnostics } = await compileProject(cwd);
  expect((await json('a.json')).markdown).toContain('[B](https://example.org/deep/b.md)');
  expect(diagnostics).toMatchObject([{ code: 'broken-link', file: 'deep/_part.md', line: 2 }]);
});

test('a cycle is an error that names its files', async () => {
  const { diagnostics } = await failureOf(
    projectWith({ 'a.md': include('_b.md'), '_b.md': include('_c.md'), '_c.md': include('_b.md') }),
  );
  expect(diagnostics).toMatchObject([
    { code: 'include-cycle', file: '_c.md', message: 'These files include each other: _b.md → _c.md → _b.md.' },
  ]);
});
