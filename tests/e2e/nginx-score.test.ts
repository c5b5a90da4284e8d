import path from 'node:path';
import { expect, test } from 'vitest';
import { checkout, folderWith, nextDocs } from '../support/folders.ts';
import { nginx } from '../support/hosts/servers.ts';
import { built, freePort, served, start } from '../support/processes.ts';

async function scoreOf(server) {
  const afdocs = path.join(checkout, 'node_modules/afdocs/bin/afdocs.mjs');
  const flags = '--format json --score --sampling deterministic --request-delay 0 --quiet'.split(' ');
  const { stdout } = await start(process.execPath, [afdocs, 'check', server.url, ...flags], checkout).ended;
  await server.stop();
  const { scoring, results } = JSON.parse(stdout);
  return { score: scoring.overall, results: Object.fromEntries(results.map(({ id, status }) => [id, status])) };
}

test('afdocs scores the Next docs the same under nginx as under trifold serve', async () => {
  const [project, port] = [folderWith(), await freePort()];
  await built(project, [nextDocs, '--site-url', `http://127.0.0.1:${port}`, '--host', 'nginx']);
  const reference = await scoreOf(await served(project, port));
  expect(reference.results['content-negotiation']).toBe('pass');
  expect(await scoreOf(await nginx(path.join(project, 'out'), { port }))).toEqual(reference);
  console.info(`afdocs scores both ${reference.score}.`);
});
