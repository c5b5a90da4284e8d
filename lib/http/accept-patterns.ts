import { namedTypes, plainText, type Variant, wildcardOf } from './accept.ts';

export interface AcceptPattern {
  /** A regular expression for the whole header, without anchors, lookaround or capturing groups. */
  pattern: string;
  variant: Variant;
}

/** Real headers are under half this long. The cut-off bounds the work of a backtracking engine. */
const longestHeader = 512;

/**
 * The negotiation rule for hosts that can only match patterns. The first match wins, and no match means HTML.
 * It is exact but for two things: weights are compared to one decimal, and HTML is sent in place of a 406.
 *
 * @param ignoresCase Whether the host matches without regard to case, which makes the patterns much shorter.
 */
export function acceptPatterns({ ignoresCase }: { ignoresCase: boolean }): AcceptPattern[] {
  const literal = (text: string): string =>
    text.replace(/[a-z*]/g, (char) => {
      if (char === '*') return '[*]';
      return ignoresCase ? char : `[${char}${char.toUpperCase()}]`;
    });
  const type = (...names: string[]): string => ` *(?:${names.map(literal).join('|')}) *`;
  const markdown = type(...namedTypes.markdown);
  const html = type(...namedTypes.html);
  const json = type(...namedTypes.json);
  const plain = type(plainText);
  const anyText = type(wildcardOf(plainText));
  const anyApplication = type(wildcardOf(namedTypes.json[0]));
  const anything = type('*/*');

  const others = '(?:; *[^qQ ;,][^;,]*)*';
  const weighted = (value: string): string => `${others}; *[qQ]=${value} *(?:;[^,]*)?`;
  const zero = weighted('0(?:[.]0*)?');
  const tenths = (digit: number): string => weighted(`0[.]${digit}[0-9]*`);
  /** A weight of `digit` tenths or more; from ten tenths, only the full weight. */
  const atLeast = (digit: number): string =>
    `(?:${others}|${weighted(digit > 9 ? '1[.0]*' : `(?:1[.0]*|0[.][${digit}-9][0-9]*)`)})`;
  const any = '(?:;[^,]*)?';

  const has = (range: string): string => `(?:.*,)?${range}(?:,.*)?`;
  const inOrder = (first: string, second: string): string => `${first},(?:.*,)?${second}`;
  const both = (a: string, b: string): string => has(`(?:${inOrder(a, b)}|${inOrder(b, a)})`);
  const digits = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9];
  /**
   * `rival` outweighs Markdown, or, if it wins ties, equals it and stands first.
   * One pattern for each order, as nginx and Vercel take none over 4,096 characters.
   */
  const outweighs = (rival: string, winsTies: boolean): [Variant, string][] => {
    const after = digits.map((digit) => inOrder(tenths(digit), rival + atLeast(digit + 1)));
    const before = digits.map((digit) => inOrder(atLeast(winsTies ? digit : digit + 1), markdown + tenths(digit)));
    if (winsTies) before.push(inOrder(atLeast(10), markdown + any));
    return [
      ['html', has(`${markdown}(?:${after.join('|')})`)],
      ['html', has(`${rival}(?:${before.join('|')})`)],
    ];
  };

  const rules: [Variant, string][] = [
    ['html', `.{${longestHeader}}.*`],
    ['html', has(markdown + zero)],
    ...outweighs(html, true),
    ['markdown', both(markdown + any, html + any)],
    ...outweighs(`(?:${anyText}|${anything})`, false),
    ['markdown', has(markdown + any)],
    ['markdown', both(html + zero, `(?:${anyText}|${anything}|${plain})${atLeast(1)}`)],
    ['html', has(`(?:${html}|${anyText}|${anything})${atLeast(1)}`)],
    ['markdown', has(plain + atLeast(1))],
    ['json', has(`(?:${json}|${anyApplication})${atLeast(1)}`)],
  ];
  return rules.map(([variant, pattern]) => ({ variant, pattern }));
}
