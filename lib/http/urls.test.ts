import fc from 'fast-check';
import { expect, test } from 'vitest';
import { hostileText } from '../../tests/support/arbitraries.ts';
import { decodePath, encodePath, pageFiles, pageUrl, urlScheme } from './urls.ts';

test.each([
  [false, '/', 'https://example.org/p/', ['index.html', 'index.md', 'index.json']],
  [false, '/a/b', 'https://example.org/p/a/b', ['a/b.html', 'a/b.md', 'a/b.json']],
  [true, '/', 'https://example.org/p/', ['index.html', 'index.md', 'index.json']],
  [true, '/a/b', 'https://example.org/p/a/b/', ['a/b/index.html', 'a/b.md', 'a/b.json', 'a/b/index.md']],
])('with trailingSlash %s, %s is %s', (trailingSlash, path, url, files) => {
  const scheme = urlScheme('https://example.org/p/', trailingSlash);
  expect(pageUrl(scheme, path)).toBe(url);
  expect(pageFiles(scheme, path).map(({ file }) => file)).toEqual(files);
});

test('an encoded path is safe anywhere, and decodes to itself', () => {
  fc.assert(
    fc.property(hostileText, (text) => {
      expect(encodePath(text)).toMatch(/^[\w./~%-]*$/);
      expect(decodePath(encodePath(text))).toBe(text.normalize('NFC'));
    }),
  );
});
