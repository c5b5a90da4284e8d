import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { acceptCases } from '../../tests/support/accept-cases.ts';
import { soup } from '../../tests/support/arbitraries.ts';
import { negotiate, variants } from './accept.ts';
import { acceptPatterns } from './accept-patterns.ts';

test.each(acceptCases)('$accept gives $want', ({ accept, want }) => {
  expect(negotiate(accept) ?? '406').toBe(want);
});

test('any header gets a variant or none', () => {
  const headers = soup(['text/markdown', 'text/html', '*/*', ',', ';', 'q=', '0', '.5', '"', '\\', ' ']);
  fc.assert(fc.property(headers, (header) => [...variants, undefined].includes(negotiate(header))));
});

describe.each([true, false])('the patterns, where ignoring case is %s', (ignoresCase) => {
  const rules = acceptPatterns({ ignoresCase }).map((rule) => ({
    ...rule,
    regex: new RegExp(`^${rule.pattern}$`, ignoresCase ? 'i' : ''),
  }));
  const match = (header) => rules.find(({ regex }) => regex.test(header ?? ''))?.variant ?? 'html';

  test.each(acceptCases.filter(({ hosts }) => hosts === 'all'))('$accept gives $want', ({ accept, want }) => {
    expect(match(accept)).toBe(want);
  });

  test('agree with the rule on any weights of one decimal', () => {
    const types = fc.shuffledSubarray([
      'text/html',
      'text/markdown',
      'text/plain',
      'application/json',
      '*/*',
      'image/png',
    ]);
    const weights = fc.array(fc.constantFrom('', ';q=1', '; q=1.0', ';q=0.1', ';q=0.5', ';Q=0.50', ';v=2;q=0.9'), {
      minLength: 6,
      maxLength: 6,
    });
    fc.assert(
      fc.property(types, weights, (names, qs) => {
        const header = names.map((name, index) => name + qs[index]).join(', ');
        expect(match(header)).toBe(negotiate(header) ?? 'html');
      }),
      { numRuns: 3000 },
    );
  });

  test('use nothing that RE2 lacks, and capture nothing', () => {
    for (const { pattern } of rules) expect(pattern).not.toMatch(/\((?!\?:)|\\/);
  });
});
