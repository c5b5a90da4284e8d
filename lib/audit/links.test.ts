import fc from 'fast-check';
import { expect, test } from 'vitest';
import { soup } from '../../tests/support/arbitraries.ts';
import { anchorLinks, declaredLinks, elementTexts, feedLinks, markdownLinks, sample, sitemapsIn } from './links.ts';

test('reads links from the header and from elements, however they are quoted', () => {
  const link = '</a,b.md>; rel=alternate; type="text/markdown", </llms.txt>; rel="describedby help"';
  const text = `<LINK href='/f?a=1&amp;b=2' data-rel="no" REL=Alternate type=application/rss+xml>`;
  expect(declaredLinks({ headers: { link }, text })).toEqual([
    { href: '/a,b.md', rels: ['alternate'], type: 'text/markdown' },
    { href: '/llms.txt', rels: ['describedby', 'help'], type: '' },
    { href: '/f?a=1&b=2', rels: ['alternate'], type: 'application/rss+xml' },
  ]);
});

test('reads the links of pages, llms.txt, robots.txt and sitemaps', () => {
  expect(anchorLinks('<article id=a><a class="x" href="/a">')).toEqual(['/a']);
  expect(markdownLinks('- [A](/a.md): notes (more)\n- [B](/b.md "Title")')).toEqual(['/a.md', '/b.md']);
  expect(sitemapsIn('User-agent: *\r\nSITEMAP: /s.xml\r\n')).toEqual(['/s.xml']);
  expect(elementTexts('<loc> /a&amp;b </loc><loc><![CDATA[/c&amp;]]></loc>', 'loc')).toEqual(['/a&b', '/c&amp;']);
});

test.each([
  ['<?xml version="1.0"?><rss><channel><link>/</link><item><link>/a</link></item>', ['/a']],
  ['<feed><link rel="self" href="/f"/><entry><link href="/a"/><link rel="enclosure" href="/b"/></entry>', ['/a']],
  ['{"version":"https://jsonfeed.org/version/1.1","items":[{"url":"/a"},{}]}', ['/a']],
  ['{"version":"https://jsonfeed.org/version/1.1","items":[{"url":"/cut sho', []],
  ['{"version":"https://jsonfeed.org/version/1.1"}', undefined],
  ['{"title":"A page"}', undefined],
  ['<!doctype html><html><rss>', undefined],
])('the entries of %s', (text, links) => {
  expect(feedLinks(text)).toEqual(links);
});

test('any body gives a list of strings', () => {
  const bodies = soup([
    '<a ',
    '<link ',
    'href=',
    '"',
    "'",
    '>',
    '<loc>',
    '</loc>',
    '<![CDATA[',
    '](',
    ')',
    '<feed>',
    '&',
    '{',
  ]);
  fc.assert(
    fc.property(bodies, (text) => {
      const links = [anchorLinks(text), markdownLinks(text), elementTexts(text, 'loc'), feedLinks(text) ?? []].flat();
      return links.every((link) => typeof link === 'string');
    }),
  );
});

test('a sample is as large as it may be, and has both ends', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 50 }), fc.integer({ min: 2, max: 8 }), (length, most) => {
      const chosen = sample([...Array(length).keys()], most);
      expect([chosen.length, chosen[0], chosen.at(-1)]).toEqual([Math.min(length, most), 0, length - 1]);
    }),
  );
});
