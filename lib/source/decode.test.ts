import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { decode } from './decode.ts';

const text = '# Café “crème” – 5 €\n\nÉté\n';

test.each([
  ['UTF-8 with a mark', iconv.encode(text, 'utf8', { addBOM: true })],
  ['UTF-16LE', iconv.encode(text, 'utf-16le', { addBOM: true })],
  ['UTF-16BE', iconv.encode(text, 'utf-16be', { addBOM: true })],
  ['UTF-16LE without a mark', iconv.encode(text, 'utf-16le')],
  ['UTF-32', iconv.encode(text, 'utf-32le', { addBOM: true })],
  ['Windows-1252', iconv.encode(text, 'windows-1252')],
  ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['lone CR', Buffer.from(text.replaceAll('\n', '\r'))],
])('reads %s', (_, bytes) => {
  expect(decode(bytes, expect.unreachable)).toBe(text);
});

test.each([
  ['Windows-1251', iconv.encode('#\nПривет, мир', 'windows-1251')],
  ['Shift JIS', iconv.encode('#\nこんにちは世界', 'shift_jis')],
  ['katakana in Shift JIS', iconv.encode('#\nインストール', 'shift_jis')],
  ['a mix of UTF-8 and Windows-1252', Buffer.concat([Buffer.from('#\ncafé '), iconv.encode('café', 'windows-1252')])],
  ['binary data', Buffer.from('###\n\0\0\0')],
])('does not guess at %s', (_, bytes) => {
  const diagnostics = [];
  expect(decode(bytes, (diagnostic) => diagnostics.push(diagnostic))).toBeUndefined();
  expect(diagnostics).toMatchObject([{ code: 'unknown-encoding', line: 2, hint: 'Save it as UTF-8.' }]);
});
