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
