import { nameToEmoji } from 'gemoji';
import type { Dialect } from '../dialect.ts';
import { type InlineRule, inlineRule, lineRule, literalText } from '../scan/rules.ts';

/** A doubled character around words, such as `==this==`. It must not touch a word outside, as in `a==b`. */
export function doubledMark(char: string, name: string): InlineRule {
  const mark = `\\${char}`;
  const opening = new RegExp(`(?<![\\w${mark}])${mark}{2}(?=[^\\s${mark}>])`, 'y');
  const closer = new RegExp(`(?<=[^\\s${mark}\`])${mark}{2}(?![\\w${mark}\`])|(?<=\`)${mark}{2}(?=\\s|$)`, 'g');
  return {
    starts: char,
    read({ source, at }) {
      const start = source.match(opening, at) ? source.find(closer, at + 3) : Number.NaN;
      return Number.isFinite(start)
        ? { end: at + 2, put: { kind: 'open', name }, closing: { start, end: start + 2 } }
        : undefined;
    },
  };
}

export const highlight = doubledMark('=', 'mark');

/** Only a name that GitHub knows, and not within a word, a time or a path such as `std::cat::x`. */
export const emoji = inlineRule(
  ':',
  /(?:(?<![\w:])|(?<=(?:^|\s)(?::[\w+-]{1,40}:){1,10})):([\w+-]{1,40}):(?!\w)/y,
  ([whole, name = '']) => (Object.hasOwn(nameToEmoji, name) ? literalText(nameToEmoji[name] ?? '', whole) : undefined),
);

/** Where a post's excerpt ends. */
export const excerptMarker: Dialect = {
  blocks: [lineRule('<{', /^(?:<!--|\{\/\*) *(?:truncate|more) *(?:-->|\*\/\})$/, () => ({ name: '{more}' }))],
  components: {
    '{more}': ({ position }, page) => {
      page.notes.set('excerpt end', String(position?.start.line ?? 0));
      return [];
    },
  },
};
