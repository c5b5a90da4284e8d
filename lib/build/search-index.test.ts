import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile, page } from '../../tests/support/compile.ts';
import { showcase } from '../../tests/support/showcase.ts';
import { joinWords, spaceWords, termsOf } from '../theme/word-breaks.ts';
import { indexForSearch } from './search-index.ts';

async function indexOf(files, config = {}) {
  const { store } = await compile(files, config);
  return () => indexForSearch(store.site, (of) => store.body(of));
}

test('two indexes of one site are the same, even when made at once', async () => {
  const index = await indexOf(showcase);
  const [first, second] = await Promise.all([index(), index()]);
  expect(first.size).toBeGreaterThan(60);
  expect([...first.keys()]).toEqual([...second.keys()]);
  expect([...first].filter(([name, bytes]) => Buffer.compare(bytes, second.get(name)) !== 0)).toEqual([]);
});

test('the index holds what people can read on listed pages, in the folder of its language', async () => {
  const files = {
    'a.md': 'Shown\n\n<Visibility for="agents">\n\nMachines\n\n</Visibility>',
    'b.md': page({ unlisted: true }, 'Unlisted'),
    'c.md': page({ draft: true }, 'Draft'),
  };
  const index = await (await indexOf(files, { language: 'pt-BR' }))();
  const fragments = [...index].filter(([name]) => name.startsWith('_trifold/search/pt-br/fragment/'));
  expect(fragments.map(([, bytes]) => /"content":"([^"]*)"/.exec(String(gunzipSync(bytes)))[1])).toEqual(['A. Shown.']);
});

test('with search off, a site has no index and no search box', async () => {
  const site = await compile({ 'a.md': 'a' }, { search: false });
  expect(site.names.filter((name) => name.startsWith('_trifold/search'))).toEqual([]);
  expect(await site.read('404.html')).not.toMatch(/search/i);
});

test('only a long query that is no phrase loses its shortest words', () => {
  const queries = ['how to cache a page', 'go to js', '"how to cache a page"'];
  expect(queries.map(termsOf)).toEqual(['how cache page', ...queries.slice(1)]);
});

test('text that is cut into words can be joined again', () => {
  expect(spaceWords('温度を上げる').trim().split(' ')).toContain('温度');
  const unit = fc.constantFrom(...'温度をゆっくり上げてカーテン检查陶瓷、。，！ภาษา');
  fc.assert(fc.property(fc.string({ unit }), (text) => joinWords(spaceWords(text)) === text));
});
