import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { bodyOf } from './body.ts';
import { inTime } from './deadline.ts';
import { RateLimit } from './rate-limit.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function refusalOf(act) {
  try {
    act();
  } catch ({ status, headers }) {
    return [status, headers['Retry-After']];
  }
}

test('a client may spend a minute at once, and is let in again when Retry-After says', () => {
  const limit = new RateLimit(6);
  const spend = (client) => refusalOf(() => limit.spend(client));
  expect(Array.from({ length: 7 }, () => spend('a'))).toEqual([...Array(6), [429, '10']]);
  expect(spend('b')).toBeUndefined();
  vi.advanceTimersByTime(9000);
  expect(spend('a')).toEqual([429, '1']);
  vi.advanceTimersByTime(1000);
  expect([spend('a'), spend('a')]).toEqual([undefined, [429, '10']]);
});

test('a long rest earns no more than a minute', () => {
  const limit = new RateLimit(2);
  limit.spend('a');
  vi.advanceTimersByTime(3_600_000);
  limit.spend('a', 2);
  expect(refusalOf(() => limit.spend('a'))).toEqual([429, '30']);
});

test('forgets the quietest client when there are too many', () => {
  const limit = new RateLimit(1);
  limit.spend('quiet');
  limit.spend('busy');
  for (let client = 0; client < 20_000; client++) {
    limit.spend(String(client));
    if (client % 5000 === 0) refusalOf(() => limit.spend('busy'));
  }
  expect([refusalOf(() => limit.spend('quiet')), refusalOf(() => limit.spend('busy'))]).toEqual([
    undefined,
    [429, '60'],
  ]);
});

async function read(source: UnderlyingDefaultSource) {
  const body = new ReadableStream(source);
  const headers = { 'content-type': 'Application/JSON; charset=utf-8' };
  const request = new Request('https://example.org', { method: 'POST', headers, body, duplex: 'half' });
  try {
    for await (const _chunk of bodyOf(request, { types: ['application/json'], kilobytes: 1 }));
  } catch ({ status }) {
    return status;
  }
}

test('refuses a body that never ends, or breaks off', async () => {
  expect(await read({ pull: (controller) => controller.enqueue(new Uint8Array(100)) })).toBe(413);
  expect(await read({ pull: (controller) => controller.error(new Error('Reset')) })).toBe(400);
});

test('refuses a body that trickles', async () => {
  const status = read({
    async pull(controller) {
      await new Promise((resolve) => setTimeout(resolve, 3000));
      controller.enqueue(new Uint8Array(1));
    },
  });
  await vi.advanceTimersByTimeAsync(10_000);
  expect(await status).toBe(408);
});

test('gives up on an answer that does not come', async () => {
  const refusal = inTime(new Promise(() => {})).catch((error) => error);
  await vi.advanceTimersByTimeAsync(30_000);
  expect(await refusal).toMatchObject({ status: 503, headers: { 'Retry-After': '5' } });
});
