import SearchableMap from 'minisearch/SearchableMap';
import type { Word } from './terms.ts';

/** The terms of a site, each with a number, and its words, by which those of a query are corrected. */
export class Vocabulary {
  private readonly numbers = new Map<string, number>();
  private readonly terms: string[] = [];
  /** By a term's number, how many pages have it. */
  private readonly spread: number[] = [];
  private pageCount = 0;
  private readonly counts = new Map<string, number>();
  private tree = new SearchableMap<number>();

  get size(): number {
    return this.terms.length;
  }

  /** Appends the numbers of a word's terms and parts. */
  add({ folded, terms, parts, kind }: Word, numbers: number[]): void {
    if (kind !== 'unspaced') this.counts.set(folded, (this.counts.get(folded) ?? 0) + 1);
    for (const term of terms) numbers.push(this.numbers.get(term) ?? this.enter(term));
    for (const part of parts) numbers.push(this.numbers.get(part) ?? this.enter(part));
  }

  /** Counts a page by its different terms. */
  addPage(numbers: Iterable<number>): void {
    this.pageCount++;
    for (const number of numbers) this.spread[number] = (this.spread[number] ?? 0) + 1;
  }

  /** Call it once every word is added. */
  finish(): void {
    this.tree = SearchableMap.from(this.counts);
    this.counts.clear();
  }

  numberOf(term: string): number | undefined {
    return this.numbers.get(term);
  }

  termOf(number: number): string {
    return this.terms[number] ?? '';
  }

  pagesWith(number: number): number {
    return this.spread[number] ?? 0;
  }

  /** BM25's inverse document frequency. */
  rarity(number: number): number {
    const having = this.pagesWith(number);
    return Math.log1p((this.pageCount - having + 0.5) / (having + 0.5));
  }

  /** What a word that the site lacks may have been meant as: a slip of the fingers, else the start of a longer word. */
  guess(word: string): string | undefined {
    if (word.length < 3 || /^\d/.test(word)) return undefined;
    const commonest = (words: Iterable<string>): string | undefined =>
      [...words].sort((a, b) => (this.tree.get(b) ?? 0) - (this.tree.get(a) ?? 0))[0];
    const near = (distance: number): string[] => [...this.tree.fuzzyGet(word, distance).keys()];
    const swapped = Array.from(
      { length: word.length - 1 },
      (_, at) => word.slice(0, at) + word.charAt(at + 1) + word.charAt(at) + word.slice(at + 2),
    ).filter((other) => this.tree.has(other));

    // Few slips change the first letter, and many other words differ only there.
    const startsAlike = (other: string): boolean => word.length > 6 || other[0] === word[0];
    return (
      commonest([...swapped, ...(word.length > 3 ? near(1).filter(startsAlike) : [])]) ??
      commonest(this.tree.atPrefix(word).keys()) ??
      commonest(word.length > 7 ? near(2).filter((other) => other[0] === word[0]) : [])
    );
  }

  /** Two words of the site that this one runs together. */
  split(word: string): [string, string] | undefined {
    for (let at = word.length - 2; at > 1; at--) {
      const [head, tail] = [word.slice(0, at), word.slice(at)];
      if (this.tree.has(head) && this.tree.has(tail) && Math.min(at, tail.length) > 2) return [head, tail];
    }
    return undefined;
  }

  private enter(term: string): number {
    this.numbers.set(term, this.terms.length);
    this.spread.push(0);
    return this.terms.push(term) - 1;
  }
}
