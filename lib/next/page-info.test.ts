import { expect, test } from 'vitest';
import { compile } from '../../tests/support/compile.ts';
import { pageInfo } from './page-info.ts';

test('pages are those of the current version in the default language, unless asked', async () => {
  const files = { 'a.md': 'A', 'b.md': 'B', 'fr/a.md': 'A', 'v1/a.md': 'A' };
  const { site } = (await compile(files, { versions: ['v2', 'v1'] })).store;
  const paths = (filter) => pageInfo(site, filter).map(({ path }) => path);
  expect(paths({})).toEqual(['/', '/a', '/b']);
  expect(paths({ language: 'fr' })).toEqual(['/fr', '/fr/a']);
  expect(paths({ language: 'fr', unlisted: true })).toEqual(['/fr', '/fr/a', '/fr/b']);
  expect(paths({ version: 'v1' })).toEqual(['/v1', '/v1/a']);
  expect(paths({ unlisted: true }).sort().join(' ')).toBe('/ /a /b /fr /fr/a /fr/b /fr/v1 /fr/v1/a /v1 /v1/a');
});
