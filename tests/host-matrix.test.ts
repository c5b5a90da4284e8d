import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { hostNames } from '../lib/config/host-names.ts';
import { checkout } from './support/folders.ts';
import { areas } from './support/hosts/checks.ts';
import { nextStart, testedHosts } from './support/hosts/hosts.ts';

test('the conformance suite has every host', () => {
  expect(Object.keys(testedHosts)).toEqual(['serve', ...hostNames]);
});

test("the manual's table says what the suite holds each host to", () => {
  const hosts = Object.entries({ ...testedHosts, 'next start': nextStart });
  const wanted = [
    ['Check', ...hosts.map(([name]) => name)],
    ...areas.map((area) => [area, ...hosts.map(([, { lacks }]) => (lacks.includes(area) ? 'no' : 'yes'))]),
  ];
  const page = readFileSync(path.join(checkout, 'content/docs/hosts/index.md'), 'utf8');
  const rows = /^\| Check .*(?:\n\|.*)+/m.exec(page)[0].split('\n').toSpliced(1, 1);
  expect(
    rows.map((row) =>
      row
        .split('|')
        .slice(1, -1)
        .map((cell) => cell.trim()),
    ),
  ).toEqual(wanted);
});
