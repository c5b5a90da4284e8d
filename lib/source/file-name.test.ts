import { expect, test } from 'vitest';
import { readName } from './file-name.ts';

test.each([
  ['02-install', { segment: 'install', title: 'Install', order: 2 }],
  ['10_getting_started', { segment: 'getting_started', title: 'Getting started', order: 10 }],
  ['1. Intro', { segment: 'Intro', title: 'Intro', order: 1 }],
  ['01 Intro', { segment: 'Intro', title: 'Intro', order: 1 }],
  ['03-2fa', { segment: '2fa', title: '2fa', order: 3 }],
  ['2024-01-15-hello', { segment: '2024-01-15-hello', title: 'Hello', date: '2024-01-15T00:00:00Z' }],
  ['2024-01-15', { segment: '2024-01-15', title: '2024-01-15', date: '2024-01-15T00:00:00Z' }],
  ['2024-roadmap', { segment: '2024-roadmap', title: '2024 roadmap' }],
  ['1.2-release', { segment: '1.2-release', title: '1.2 release' }],
  ['3d-printing', { segment: '3d-printing', title: '3d printing' }],
  ['10 tips', { segment: '10 tips', title: '10 tips' }],
  ['404', { segment: '404', title: '404' }],
  ['useState', { segment: 'useState', title: 'useState' }],
])('reads %s', (name, parts) => {
  expect(readName(name)).toEqual(parts);
});
