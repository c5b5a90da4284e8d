import { expect, onTestFinished, test } from 'vitest';
import { get } from '../../tests/support/processes.ts';
import { textAnswer } from './answer.ts';
import { listen } from './listen.ts';

test('a connection stays open for longer than a load balancer reuses it', async () => {
  const server = await listen(async () => textAnswer(200, 'Hello'), { port: 0, hostname: '127.0.0.1' });
  onTestFinished(() => server.close());
  expect((await get(server.url, '/')).headers['keep-alive']).toBe('timeout=65');
});
