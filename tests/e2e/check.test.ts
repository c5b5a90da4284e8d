import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { projectWith } from '../support/compile.ts';
import { cli, start, trifold } from '../support/processes.ts';

const warned = () => projectWith({ 'a.md': '# A\n\n[B](c.md)', 'b.md': '' });

test('reports warnings, fails on them only under --strict, and writes nothing', async () => {
  const cwd = warned();
  const plain = await trifold(['check'], cwd);
  expect(plain).toMatchObject({ status: 0, stdout: 'Checked 2 pages: 1 warning.\n' });
  expect(plain.stderr).toContain('content/a.md:3:1  warning  broken-link');

  const strict = await trifold(['check', '--strict', '--json'], cwd);
  expect(strict.status).toBe(1);
  expect(JSON.parse(strict.stdout)).toMatchObject({
    ok: false,
    diagnostics: [{ file: 'content/a.md', line: 3, code: 'broken-link' }],
  });
  expect(readdirSync(cwd).sort()).toEqual(['content', 'trifold.config.json']);
});

test('annotates lines under GitHub Actions', async () => {
  const { stderr } = await trifold(['check'], warned(), { GITHUB_ACTIONS: 'true', GITHUB_WORKSPACE: undefined });
  expect(stderr).toMatch(/^::warning file=content\/a\.md,line=3,col=1,title=broken-link::/m);
});

test('refuses each file that is past a limit, by name, under a cap on memory', async () => {
  const levels = (count: number, make: (level: number) => [string, string]) =>
    Object.fromEntries(Array.from({ length: count }, (_, level) => make(level)));
  const aliases = Array.from(
    { length: 12 },
    (_, level) => `a${level + 1}: &a${level + 1} [${`*a${level},`.repeat(9)}]`,
  );
  const cwd = projectWith({
    'large.md': 'word '.repeat(2_000_000),
    'nested.md': ':::note\n'.repeat(100_000),
    'aliases.md': `---\na0: &a0 x\n${aliases.join('\n')}\n---`,
    'deep.md': '![[_deep0]]',
    ...levels(30, (level) => [`_deep${level}.md`, `![[_deep${level + 1}]]`]),
    'wide.md': '![[_wide0]]',
    ...levels(10, (level) => [`_wide${level}.md`, level < 9 ? `![[_wide${level + 1}]]\n\n`.repeat(10) : 'Text']),
  });
  const { status, stdout } = await start(process.execPath, ['--max-old-space-size=256', cli, 'check', '--json'], cwd)
    .ended;
  expect(status).toBe(1);
  const errors = JSON.parse(stdout).diagnostics.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ file, code }) => `${file.replace(/\d+/, '')} ${code}`)).toEqual([
    'content/_deep.md too-many-includes',
    'content/_wide.md too-many-includes',
    'content/aliases.md invalid-front-matter',
    'content/large.md file-too-large',
    'content/nested.md nested-too-deep',
  ]);
});
