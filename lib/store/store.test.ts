import { appendFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { page, projectWith } from '../../tests/support/compile.ts';
import { folderWith } from '../../tests/support/folders.ts';
import { checkSite } from '../build/check.ts';
import { Steps } from '../build/steps.ts';
import { writeStore } from '../build/write-store.ts';
import { BodyLog } from './body-log.ts';
import { openStore, writeIndex } from './store.ts';

test('a file waits for the bodies that it reads, and for no others', async () => {
  const cwd = projectWith({ 'a.md': page({ date: '2025-01-01' }, 'First'), '日本.md': 'Second' });
  const [full, filling] = [folderWith(), folderWith()];
  const whole = await writeStore(await checkSite({ cwd }, new Steps()), full, new Steps());
  const { bodies, ...index } = JSON.parse(readFileSync(path.join(full, 'index.json'), 'utf8'));
  writeIndex(filling, { ...index, bodies: {} });
  const add = (page) =>
    new BodyLog(filling).add(page, { ...bodies[page], object: path.join(full, bodies[page].object) });

  const store = openStore(filling);
  const done = {};
  const names = [...store.files.keys()].filter((name) => !/\.(?:png|ico)$/.test(name));
  const all = names.map(async (name) => (done[name] = await store.render(store.files.get(name))));
  await expect.poll(() => Object.keys(done)).toContain('sitemap.xml');
  add('/a');
  await expect.poll(() => done['a.md']).toContain('First');
  await sleep(50);
  expect([done['日本.md'], done['llms-full.txt']]).toEqual([undefined, undefined]);

  for (const other of Object.keys(bodies)) add(other);
  expect(await Promise.all(all)).toEqual(await Promise.all(names.map((name) => whole.render(whole.files.get(name)))));
});

test('the log keeps a line that is half written for later', () => {
  const folder = folderWith();
  const log = new BodyLog(folder);
  const line = Buffer.from(`${JSON.stringify(['/日本', { object: 'o', hash: 'h' }])}\n`);
  const read = [line.subarray(0, 5), line.subarray(5), Buffer.alloc(0)].map((part) => {
    appendFileSync(path.join(folder, 'bodies.jsonl'), part);
    return log.news();
  });
  expect(read).toEqual([[], [['/日本', { object: 'o', hash: 'h' }]], []]);
});
