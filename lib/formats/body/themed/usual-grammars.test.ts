import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { checkout } from '../../../../tests/support/folders.ts';

// Prism is one object for a whole process, so this needs a process that has not loaded it.
const script = `
  const { refractor } = await import(${JSON.stringify(new URL('./usual-grammars.ts', import.meta.url))});
  const spell = (value, seen = new Set()) =>
    !value || typeof value !== 'object' || value instanceof RegExp ? String(value)
    : seen.has(value) ? 'again'
    : seen.add(value) && '{' + Object.entries(value).map(([key, inner]) => key + spell(inner, seen)) + '}';
  const usual = refractor.listLanguages().map((name) => [name, spell(refractor.languages[name])]);
  await import('refractor/all');
  const changed = usual.filter(([name, before]) => spell(refractor.languages[name]) !== before).map(([name]) => name);
  console.log(JSON.stringify({ changed, added: refractor.listLanguages().length - usual.length }));
`;

test('loading the other grammars changes none of the usual ones', () => {
  const args = ['--import', 'tsx', '--input-type', 'module', '--eval', script];
  const { changed, added } = JSON.parse(execFileSync(process.execPath, args, { cwd: checkout, encoding: 'utf8' }));
  expect(changed).toEqual([]);
  expect(added).toBeGreaterThan(200);
});
