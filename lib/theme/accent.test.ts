import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { accentShades, contrast, pageColours } from './accent.ts';

const read = (file: string) => readFileSync(new URL(file, import.meta.url), 'utf8');

test("contrast is WCAG's", () => {
  expect(contrast('#000', '#fff')).toBeCloseTo(21);
  expect(contrast('#ffffff', '#767676')).toBeCloseTo(4.54, 2);
});

test('any accent can be read in both themes', () => {
  const colour = fc.integer({ min: 0, max: 0xffffff }).map((value) => `#${value.toString(16).padStart(6, '0')}`);
  fc.assert(
    fc.property(colour, (accent) => {
      const { light, dark } = accentShades(accent);
      // About the darkest and the lightest that links stand on: code inside a callout.
      expect(contrast(light, '#e4e6ea')).toBeGreaterThanOrEqual(4.5);
      expect(contrast(dark, '#2c303a')).toBeGreaterThanOrEqual(4.5);
    }),
    { examples: [['#000000'], ['#ffffff'], ['#ff0']] },
  );
});

test('an accent that can be read is kept as it is', () => {
  expect([accentShades('#3b55d9').light, accentShades('#fc0').dark]).toEqual(['#3b55d9', '#ffcc00']);
});

test('the stylesheet has the backgrounds that accents are fitted to, and the manual names each variable', () => {
  const tokens = read('styles/tokens.css');
  expect(tokens.replace('(#fff,', '(#ffffff,')).toContain(
    `--tf-page: light-dark(${pageColours.light}, ${pageColours.dark})`,
  );
  const variables = (text: string) => new Set(text.match(/--tf-[a-z-]+/g));
  expect(variables(read('../../content/docs/theme.md'))).toEqual(variables(tokens));
});
