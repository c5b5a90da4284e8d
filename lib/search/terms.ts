import { stem } from 'porter2';

/** Scripts that put no space between words, and Korean, which joins particles to them. */
const unspaced = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}ー\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}`;
const isUnspaced = new RegExp(`^[${unspaced}]`, 'u');
const letter = String.raw`(?:(?![${unspaced}])[\p{L}\p{N}\p{M}_])`;

/** The ending keeps C++ and C# apart from C, and "don't" in one piece. */
const wordPattern = new RegExp(
  String.raw`[${unspaced}]+|${letter}+(?:['’](?:t|s|re|ve|ll|d|m)\b|(?:\+\+|#)(?!\w))?`,
  'gu',
);

/** English words that shape a question, and say nothing of its subject. */
const stopWords = new Set(
  `a about am an and any are as at be been being but by can could did do does doing for from had has have having he her
  here him his how i if im in into is it its just me might my of on or our please shall she should so some than that the
  their them then there these they this those to us very want was way we were what when where whether which who whom why
  will with would you your`.split(/\s+/),
);

/** What one written word, or one run of unspaced text, is indexed and sought as. */
export interface Word {
  /** In lower case and without accents. */
  folded: string;
  /** Its stem; for unspaced text, each pair of neighbouring characters. */
  terms: string[];
  /** The stems of the words in an identifier; for unspaced text, each ideograph. */
  parts: string[];
  kind: 'word' | 'stop' | 'unspaced';
}

/** Longer ones are hashes or data. */
const longestWord = 64;

/** Emptied when it is full: the upkeep of an LRU would double the time to index. */
const known = new Map<string, Word>();
const mostKnown = 50_000;

export function wordsIn(text: string): Word[] {
  return (text.match(wordPattern) ?? []).map(wordOf);
}

export function* placedWordsIn(text: string): Generator<{ word: Word; written: string; index: number }> {
  for (const { 0: written, index } of text.matchAll(wordPattern)) yield { word: wordOf(written), written, index };
}

export function wordOf(written: string): Word {
  const seen = known.get(written);
  if (seen) return seen;
  // A copy, as a slice would keep the whole text that it came from in memory.
  const own = Buffer.from(written).toString();
  const text = own.normalize('NFKC');
  const word = isUnspaced.test(text) ? unspacedWord(text) : spacedWord(text.slice(0, longestWord));
  if (known.size >= mostKnown) known.clear();
  if (own.length <= longestWord) known.set(own, word);
  return word;
}

function unspacedWord(text: string): Word {
  const characters = [...text];
  if (characters.length === 1) return { folded: text, terms: [text], parts: [], kind: 'unspaced' };
  return {
    folded: text,
    terms: characters.slice(1).map((character, index) => characters[index] + character),
    parts: characters.filter((character) => /\p{sc=Han}/u.test(character)),
    kind: 'unspaced',
  };
}

function spacedWord(written: string): Word {
  const text = written.replace(/['’](?:s|re|ve|ll|d|m)$|['’]/, '');
  const folded = fold(text.replace(/[_\s]/g, ''));
  const pieces = text.split(/_|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u).map(fold);
  return {
    folded,
    terms: folded ? [stemOf(folded)] : [],
    parts: pieces.length > 1 ? pieces.filter((piece) => piece.length > 1 && !stopWords.has(piece)).map(stemOf) : [],
    kind: stopWords.has(folded) ? 'stop' : 'word',
  };
}

function fold(text: string): string {
  return text
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '');
}

function stemOf(word: string): string {
  // British and American spellings meet.
  return /^[a-z]+$/.test(word) ? stem(word.replace(/(?<=...[iy])s(?=(?:e|es|ed|er|ers|ing|ations?)$)/, 'z')) : word;
}
