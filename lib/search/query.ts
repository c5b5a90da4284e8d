import { type Word, wordOf, wordsIn } from './terms.ts';
import type { Vocabulary } from './vocabulary.ts';

export interface Query {
  /** Each term to seek, and how much it counts. */
  terms: Map<string, number>;
  /** The terms in the order written, to tell where they stand together. */
  sequence: string[];
}

/** These bound the work that one query can cause. */
const [mostTerms, mostGuesses] = [32, 6];

const weights = { whole: 1, guessed: 0.8, joined: 0.7, partOfKnown: 0.25, partOfUnknown: 0.8 };

export function parseQuery(text: string, vocabulary: Vocabulary): Query {
  const all = wordsIn(text);
  const telling = all.filter(({ kind }) => kind !== 'stop');
  const terms = new Map<string, number>();
  const seek = (sought: readonly string[], weight: number): void => {
    for (const term of sought) terms.set(term, Math.max(terms.get(term) ?? 0, weight));
  };
  const isKnown = (word: Word): boolean => word.kind === 'unspaced' || word.terms.some((term) => vocabulary.has(term));

  let guesses = 0;
  const sequence = (telling.length > 0 ? telling : all).flatMap((written) => {
    const guess = isKnown(written) || guesses++ >= mostGuesses ? undefined : vocabulary.guess(written.folded);
    const word = guess === undefined ? written : wordOf(guess);
    seek(word.terms, guess === undefined ? weights.whole : weights.guessed);
    seek(written.parts, isKnown(word) ? weights.partOfKnown : weights.partOfUnknown);
    return word.terms;
  });

  // "Log in" finds login, and "base path" finds basePath.
  for (const length of [2, 3]) {
    for (let start = 0; start + length <= all.length; start++) {
      const run = all.slice(start, start + length);
      if (run[0]?.kind !== 'word') continue;
      const joined = wordOf(run.map(({ folded }) => folded).join(''));
      if (isKnown(joined)) seek(joined.terms, weights.joined);
    }
  }
  return { terms: new Map([...terms].sort(([, a], [, b]) => b - a).slice(0, mostTerms)), sequence };
}
