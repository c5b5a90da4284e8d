import { beforeAll, describe, expect, test } from 'vitest';
import { askersFor, rpc, serviceFor, teaSite } from '../../tests/support/service.ts';

let out: string;
beforeAll(async () => {
  ({ out } = await serviceFor(teaSite));
}, 60_000);

const ping = { jsonrpc: '2.0', id: 1, method: 'ping' };

async function statusesOf(count, send) {
  const statuses = [];
  for (let at = 0; at < count; at++) statuses.push((await send(at)).status);
  return statuses;
}

describe('rate limits', () => {
  test.each([
    ['/api/v1/search?q=tea', {}, { status: 429, title: 'Too Many Requests' }],
    ['/mcp', rpc(ping), { jsonrpc: '2.0', error: { code: -32000 } }],
  ])('hold each client of %s apart', async (target, init, body) => {
    const { ask } = askersFor(out, { rateLimit: 2 });
    expect(await statusesOf(3, () => ask(target, init))).toEqual([200, 200, 429]);
    const refused = await ask(target, init);
    expect(Number(refused.headers.get('retry-after'))).toBeGreaterThan(0);
    expect(await refused.json()).toMatchObject(body);
    expect((await ask(target, init, '192.0.2.2')).status).toBe(200);
    expect((await ask('/guides/brewing')).status).toBe(200);
  });

  test('are on unless turned off', async () => {
    const { ask } = askersFor(out, { rateLimit: undefined });
    expect(await statusesOf(1000, () => ask('/api/v1/search'))).toContain(429);
  });

  test('count each message of a batch', async () => {
    const { ask } = askersFor(out, { rateLimit: 3 });
    const batch = rpc([1, 2].map((id) => ({ ...ping, id })));
    expect(await statusesOf(2, () => ask('/mcp', batch))).toEqual([200, 429]);
  });

  test.each([
    [[], [200, 429]],
    [['192.0.2.0/24'], [200, 200]],
  ])('with the proxies %j, two forwarded addresses get %j', async (proxies, statuses) => {
    const { ask } = askersFor(out, { rateLimit: 1, proxies });
    const send = (at) => ask('/api/v1/search?q=tea', { headers: { 'x-forwarded-for': `198.51.100.${at}` } });
    expect(await statusesOf(2, send)).toEqual(statuses);
  });
});

describe('a private site', () => {
  const tokens = ['old-token', 'new:token'];
  const basic = (text) => `Basic ${Buffer.from(text).toString('base64')}`;
  const sending = (authorization) => ({ headers: { authorization } });

  test.each([
    ['Bearer old-token', 200],
    ['bearer  new:token', 200],
    [basic('anyone:new:token'), 200],
    [basic('old-token:'), 200],
    ['Bearer old-toke', 401],
    ['Bearer OLD-TOKEN', 401],
    ['Bearer old-token,new:token', 401],
    ['Bearer', 401],
    ['old-token', 401],
    [basic(':'), 401],
    [basic('old-token:wrong'), 401],
  ])('answers "%s" with %d', async (authorization, status) => {
    expect((await askersFor(out, { tokens }).ask('/', sending(authorization))).status).toBe(status);
  });

  test('makes a client that keeps guessing wait, and nobody else', async () => {
    const { ask } = askersFor(out, { tokens });
    expect(new Set(await statusesOf(50, () => ask('/')))).toEqual(new Set([401]));
    expect(new Set(await statusesOf(50, () => ask('/', sending('Bearer old-token'))))).toEqual(new Set([200]));
    const guesses = await statusesOf(50, (at) => ask('/', sending(`Bearer guess-${at}`)));
    expect([guesses[19], guesses.includes(429)]).toEqual([401, true]);
    const right = await ask('/', sending('Bearer old-token'));
    expect([right.status, right.headers.has('retry-after')]).toEqual([429, true]);
    expect((await ask('/', sending('Bearer old-token'), '192.0.2.2')).status).toBe(200);
  });

  test('cannot be made with an empty token', () => {
    expect(() => askersFor(out, { tokens: [''] })).toThrow('A token is empty');
  });
});

test('the webhook is off unless it is set up', async () => {
  const { ask } = askersFor(out);
  expect((await ask('/_trifold/rebuild')).status).toBe(404);
  expect((await ask('/_trifold/rebuild', { method: 'POST' })).status).toBe(405);
});
