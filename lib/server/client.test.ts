import fc from 'fast-check';
import { expect, test } from 'vitest';
import { identifier } from './client.ts';

const identify = identifier(['127.0.0.1', '10.0.0.0/8', '::1']);
const clientOf = (peer, forwarded?) => identify({ peer, headers: { 'x-forwarded-for': forwarded } });

test.each([
  ['192.0.2.1', '198.51.100.1', '192.0.2.1'],
  ['127.0.0.1', undefined, '127.0.0.1'],
  ['127.0.0.1', '198.51.100.1', '198.51.100.1'],
  ['::ffff:127.0.0.1', '198.51.100.1:4711', '198.51.100.1'],
  ['::1', '203.0.113.9, 198.51.100.1, 10.1.2.3', '198.51.100.1'],
  ['127.0.0.1', 'unknown', '127.0.0.1'],
  ['127.0.0.1', '[2001:DB8:0:1::5]:80', '2001:db8:0:1::/64'],
  ['2001:db8::1:2:3:4', undefined, '2001:db8:0:0::/64'],
])('from %s, forwarded for %s, the client is %s', (peer, forwarded, client) => {
  expect(clientOf(peer, forwarded)).toBe(client);
});

test('nothing that a client writes in the header changes who it is', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.ipV4(), fc.ipV6(), fc.string())), (claims) => {
      expect(clientOf('127.0.0.1', [...claims, '192.0.2.1'].join(','))).toBe('192.0.2.1');
    }),
  );
});

test.each(['proxy.example.org', '10.0.0.0/33', '', '10.0.0.0/'])('refuses the proxy "%s"', (proxy) => {
  expect(() => identifier([proxy])).toThrow('is not an IP address or a range');
});
