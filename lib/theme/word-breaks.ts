/*
 * Chinese, Japanese and Thai have no spaces between words. The index and the query are cut by this same code,
 * so they agree, and such text is found on a site of any language.
 */

const unspaced = '\\p{scx=Han}\\p{scx=Hiragana}\\p{scx=Katakana}\\p{sc=Thai}\\uFF01-\\uFF20';
const runs = new RegExp(`[${unspaced}]+`, 'gu');
const gaps = new RegExp(`(?<=[${unspaced}](?:</mark>)?) +(?=(?:<mark>)?[${unspaced}])`, 'gu');

let segmenter: Intl.Segmenter | undefined;

export function spaceWords(text: string): string {
  return text.replace(runs, (run) => {
    segmenter ??= new Intl.Segmenter('ja', { granularity: 'word' });
    return ` ${Array.from(segmenter.segment(run), ({ segment }) => segment).join(' ')} `;
  });
}

/** Closes those spaces again, in text that may hold `<mark>` tags. */
export function joinWords(text: string): string {
  return text.replace(gaps, '').trim();
}

/** Each word costs a part of the index. In a long query, those like "to" and "a" are not worth theirs. */
export function termsOf(query: string): string {
  const words = spaceWords(query).trim().split(/\s+/);
  const telling = words.filter((word) => !/^[a-z]{1,2}$/.test(word));
  return (telling.length > 2 && !query.includes('"') ? telling : words).join(' ');
}
