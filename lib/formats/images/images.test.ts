import { imageSize } from 'image-size';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { compile, page } from '../../../tests/support/compile.ts';
import { drawable, drawPng } from './drawing.tsx';

const fetched: string[] = [];
beforeEach(() => {
  const { fetch } = globalThis;
  vi.stubGlobal('fetch', (url, options) => {
    if (String(url).startsWith('data:')) return fetch(url, options);
    fetched.push(String(url));
    return Promise.reject(new Error('A build makes no requests.'));
  });
});
afterEach(() => {
  vi.unstubAllGlobals();
  expect(fetched.splice(0)).toEqual([]);
});

const cardOf = async (site, name: string) =>
  /og:image" content="https:\/\/example.org\/([^"]*)/.exec(await site.read(name))[1];
const files = {
  'docs/a.md': '# Été',
  'docs/b.md': '# 日本語',
  'docs/c.md': page({ title: 'C', description: 'Hot 🔥' }),
  'd.md': 'd',
};

test("pages share their section's card, or have their own if the font can draw it", async () => {
  const cardsOf = async (config) => {
    const site = await compile(files, config);
    const cards = await Promise.all(['docs/a', 'docs/b', 'docs/c', 'd'].map((name) => cardOf(site, `${name}.html`)));
    for (const card of new Set(cards))
      expect(imageSize(await site.read(card))).toMatchObject({ width: 1200, height: 630 });
    return cards.map((card) => card.replace(/^_trifold\/cards\/|\.png$/g, ''));
  };
  expect(await cardsOf({})).toEqual(['pages/docs', 'pages/docs', 'pages/docs', 'site']);
  expect(await cardsOf({ socialCards: 'page', title: '窯 🔥' })).toEqual([
    'pages/docs/a',
    'site',
    'pages/docs/c',
    'pages/d',
  ]);
});

test('the font has every character that is let through to it', async () => {
  const { createElement } = await import('react');
  const all = Array.from({ length: 0x2200 }, (_, code) => String.fromCharCode(code)).filter((one) =>
    drawable.test(one),
  );
  expect(all.length).toBeGreaterThan(400);
  await drawPng(createElement('div', {}, all.join(' ')), 100, 100);
});

test.each([
  ['no logo', undefined],
  ['a logo', '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><circle r="4"/></svg>'],
  ['a logo that cannot be drawn', '<svg width="9em" height="9em"><circle r="4"></svg>'],
])('the icons and the manifest are made with %s', async (_name, logo) => {
  const site = await compile({ 'a.md': 'a', 'logo.svg': logo ?? '' }, logo ? { logo: 'logo.svg' } : {});
  const { icons } = await site.json('manifest.webmanifest');
  const names = [
    'favicon.ico',
    'apple-touch-icon.png',
    '_trifold/cards/site.png',
    ...icons.map(({ src }) => src.slice(1)),
  ];
  const sizes = await Promise.all(names.map(async (name) => imageSize(await site.read(name)).width));
  expect(sizes).toEqual([32, 180, 1200, 192, 512]);
});

test('a favicon in public/ is not hidden by the generated one', async () => {
  const html = await (await compile({ 'a.md': 'a', 'public/favicon.ico': 'mine' })).read('a.html');
  expect(html.match(/favicon\.\w+/g)).toEqual(['favicon.ico']);
});
