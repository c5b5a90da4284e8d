import fc from 'fast-check';
import { expect, test } from 'vitest';
import { soup } from '../../tests/support/arbitraries.ts';
import { readDate } from './dates.ts';

test.each([
  '2025-03-14',
  '2025-3-14',
  '2025/03/14',
  '2025.03.14',
  '20250314',
  '2025年3月14日',
  '14.03.2025',
  '14/03/2025',
  '3/14/2025',
  'March 14, 2025',
  'Mar. 14th 2025',
  '14 March 2025',
  '14-Mar-2025',
  'Friday, 14 March 2025',
  '2025-03-14T00:00:00.000Z',
])('reads %s', (text) => {
  expect(readDate(text)).toEqual({ date: '2025-03-14T00:00:00Z' });
});

test.each([
  ['2025-03-14 09:30', '2025-03-14T09:30:00Z'],
  ['2025-03-14 23:30:05 -0700', '2025-03-14T23:30:05-07:00'],
  ['2025-03-14 23:30:05 2025 -0700', '2025-03-14T23:30:05-07:00'],
  ['2025-03-14 23:30:05 +0100 CET', '2025-03-14T23:30:05+01:00'],
  ['Fri Mar 14 23:30:05 PDT 2025', '2025-03-14T23:30:05-07:00'],
  ['Fri Mar 14 23:30:05 2025 -0700', '2025-03-14T23:30:05-07:00'],
  ['2025-03-14T09:30:00+05:30', '2025-03-14T09:30:00+05:30'],
  ['Fri, 14 Mar 2025 09:30:00 GMT', '2025-03-14T09:30:00Z'],
  ['March 14, 2025 at 12:05 AM PST', '2025-03-14T00:05:00-08:00'],
])('reads the time and zone of %s', (text, date) => {
  expect(readDate(text)).toEqual({ date });
});

test.each(['soon', '', '2025', '2025-02-30', '2025-13-01', '2025-03-14 25:00', '2025-03-14 09:30 IST', '14/14/2025'])(
  'refuses "%s"',
  (text) => {
    expect(readDate(text)).toEqual({ fault: 'invalid' });
  },
);

test('does not guess whether the day or the month comes first', () => {
  expect(readDate('03/04/2025')).toEqual({ fault: 'ambiguous' });
});

test('whatever it reads is a moment in time', () => {
  const texts = soup([
    '2024-02-29',
    '9999-12-31',
    '31',
    '/',
    '12',
    '2025',
    ' ',
    'T',
    '23:59',
    ':60',
    '+14:00',
    '-99',
    'pm',
    'May',
  ]);
  fc.assert(fc.property(texts, (text) => !Number.isNaN(Date.parse(readDate(text).date ?? '2000-01-01'))));
});
