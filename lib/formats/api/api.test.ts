import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, test } from 'vitest';
import { compile, compilePage, page } from '../../../tests/support/compile.ts';
import { isApiFile, validatorFor } from '../../../tests/support/openapi.ts';

const posts = Object.fromEntries(
  Array.from({ length: 205 }, (_, n) => [
    `blog/p${n}.md`,
    page({ date: '2025-01-01', tags: ['news'] }, `## S\n\n${n}`),
  ]),
);
const fileOf = (url) => new URL(url).pathname.slice(1);

test('a page is cut into sections that can stand alone', async () => {
  const { sections } = await compilePage(
    '# T\n\nIntro\n\n## A\n\nText[^n]\n\n### B\n\n```\n# code\n```\n\n## C\n\n[^n]: Note',
  );
  const url = 'https://example.org/page';
  expect(sections).toEqual([
    { id: null, heading: 'T', depth: 1, trail: [], url, markdown: 'Intro\n' },
    { id: 'a', heading: 'A', depth: 2, trail: ['T'], url: `${url}#a`, markdown: '## A\n\nText[^n]\n\n[^n]: Note\n' },
    { id: 'b', heading: 'B', depth: 3, trail: ['T', 'A'], url: `${url}#b`, markdown: '### B\n\n```\n# code\n```\n' },
    { id: 'c', heading: 'C', depth: 2, trail: ['T'], url: `${url}#c`, markdown: '## C\n' },
  ]);
});

test('lists can be walked both ways', async () => {
  const { json } = await compile(posts);
  const index = await json('api/v1/index.json');
  const tags = await json(fileOf(index.links.tags));
  for (const [first, total] of [
    [index.links.pages, 207],
    [index.sections[0].pages, 206],
    [tags.items[0].pages, 205],
  ]) {
    const seen = new Set();
    for (let url = first, previous = null; url; ) {
      const list = await json(fileOf(url));
      expect(list).toMatchObject({ prev: previous, totalItems: total, totalPages: 3 });
      for (const { path } of list.items) seen.add(path);
      [previous, url] = [url, list.next];
    }
    expect(seen.size).toBe(total);
  }
});

test('the manifest changes for the pages that did, and no others', async () => {
  const files = { 'index.md': 'Home', 'a.md': 'A', 'b.md': 'B', 'c.md': 'C' };
  const [before, after] = await Promise.all([
    compile(files),
    compile({ ...files, 'a.md': 'A\n\nMore', 'b.md': page({ note: 1 }, 'B') }),
  ]);
  const [old, fresh] = await Promise.all([before, after].map(({ json }) => json('api/v1/manifest.json')));
  expect(fresh.pages.filter(({ hash }, n) => hash !== old.pages[n].hash).map(({ path }) => path)).toEqual(['/a', '/b']);
  expect(fresh.hash).not.toBe(old.hash);
  expect(await after.json('b.json')).toMatchObject({ hash: fresh.pages[2].hash, extra: { note: 1 } });
});

test('the OpenAPI file is valid, the catalog points to it, and every JSON file keeps to it', async () => {
  const { json, names } = await compile(posts);
  const catalog = await json('.well-known/api-catalog');
  const document = await json(fileOf(catalog.linkset[0]['service-desc'][0].href));
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });

  const faultsOf = validatorFor(document);
  for (const name of names.filter(isApiFile)) expect(faultsOf(name, await json(name)), name).toEqual([]);
  expect(faultsOf('blog/p1.json', { ...(await json('blog/p1.json')), date: 'soon' })[0].instancePath).toBe('/date');
});
