import { synonymsOf } from './synonyms.ts';
import { type Word, wordOf, wordsIn } from './terms.ts';
import type { Vocabulary } from './vocabulary.ts';

export interface SoughtTerm {
  term: string;
  number: number;
  /** What a match is worth: more for a rare term, and less for one that the query does not have as such. */
  worth: number;
  /** Its place in the query's `ideas`. */
  idea: number;
}

/** One thing that a query asks for. Of its terms, only the one that a text matches best counts. */
export interface Idea {
  worth: number;
  /** Else it is only implied, as a part of an identifier or two words run together. */
  isWritten: boolean;
  /** Whether it was written straight after the idea before it. */
  follows: boolean;
}

export interface Query {
  /** In lower case. */
  text: string;
  /** In the order of their ideas. */
  terms: SoughtTerm[];
  ideas: Idea[];
}

/** These bound the work that one query can cause. */
const [mostIdeas, mostTerms, mostGuesses] = [40, 100, 6];

const shares = { synonym: 0.7, guessed: 0.8, joined: 0.45, partOfKnown: 0.25, partOfUnknown: 0.8, grammar: 0.3 };

/** Pairs of characters that are mostly Japanese or Chinese grammar, or the words that make a question. */
const grammar = /^\p{sc=Hiragana}|\p{sc=Katakana}\p{sc=Hiragana}|[的吗嗎呢么麼怎哪我]|如何|方法/u;

type Choices = [term: string, share: number][];

export function parseQuery(text: string, vocabulary: Vocabulary): Query {
  const all = wordsIn(text);
  const telling = all.filter(({ kind }) => kind !== 'stop');
  const isKnown = ({ kind, terms }: Word): boolean =>
    kind === 'unspaced' || terms.some((term) => vocabulary.numberOf(term) !== undefined);
  const each = (terms: readonly string[], share: number): Choices => terms.map((term) => [term, share]);

  const [written, implied]: [Choices[], Choices] = [[], []];
  let guesses = 0;
  for (const word of telling.length > 0 ? telling : all) {
    const { kind, terms, parts, folded } = word;
    const mayGuess = !isKnown(word) && guesses++ < mostGuesses;
    const guess = mayGuess ? vocabulary.guess(folded) : undefined;
    const halves = mayGuess && !guess && parts.length === 0 ? vocabulary.split(folded) : undefined;
    if (kind === 'unspaced') {
      written.push(...terms.map((term) => each([term], grammar.test(term) ? shares.grammar : 1)));
    } else if (halves) {
      written.push(...halves.map((half) => each(wordOf(half).terms, shares.guessed)));
    } else if (!isKnown(word) && !guess && parts.length > 0) {
      written.push(...parts.map((part) => each([part], shares.partOfUnknown)));
    } else {
      const guessed = each(guess ? wordOf(guess).terms : [], shares.guessed);
      written.push([...each(terms, 1), ...guessed, ...each(terms.flatMap(synonymsOf), shares.synonym)]);
    }
    implied.push(...each(parts, shares.partOfKnown));
  }

  // "Log in" finds login, and "base path" finds basePath.
  for (const length of [2, 3]) {
    for (let start = 0; start + length <= all.length; start++) {
      const run = all.slice(start, start + length);
      if (run[0]?.kind !== 'word' || run.some(({ kind }) => kind === 'unspaced')) continue;
      implied.push(...each(wordOf(run.map(({ folded }) => folded).join('')).terms, shares.joined));
    }
  }
  return { text: text.toLowerCase(), ...weighed(written, implied, vocabulary) };
}

/** Each term goes to the first idea that has it, and one that is written goes to its own. */
function weighed(written: readonly Choices[], implied: Choices, vocabulary: Vocabulary): Omit<Query, 'text'> {
  const query: Omit<Query, 'text'> = { terms: [], ideas: [] };
  const own = new Set(written.map((choices) => choices[0]?.[0]));
  const taken = new Set<string>();
  const add = (choices: Choices, isWritten: boolean, follows: boolean): boolean => {
    if (query.ideas.length >= mostIdeas) return false;
    let [rarest, best] = [Number.POSITIVE_INFINITY, 0];
    for (const [at, [term, share]] of choices.entries()) {
      const number = vocabulary.numberOf(term);
      if (number === undefined || taken.has(term) || (at > 0 && own.has(term)) || taken.size >= mostTerms) continue;
      // A rare synonym of a common word says no more than that word does.
      if (at === 0) rarest = vocabulary.rarity(number);
      const worth = share * Math.min(rarest, vocabulary.rarity(number));
      taken.add(term);
      query.terms.push({ term, number, worth, idea: query.ideas.length });
      best = Math.max(best, worth);
    }
    if (best > 0) query.ideas.push({ worth: best, isWritten, follows });
    return best > 0;
  };
  let follows = false;
  for (const choices of written) follows = add(choices, true, follows);
  for (const choice of implied) add([choice], false, false);
  return query;
}
