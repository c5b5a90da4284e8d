import SearchableMap from 'minisearch/SearchableMap';
import type { Word } from './terms.ts';

/** The words that a site uses, by which those of a query are corrected. */
export class Vocabulary {
  private readonly counts = new Map<string, number>();
  private readonly terms = new Set<string>();
  private tree = new SearchableMap<number>();

  add({ folded, terms, parts, kind }: Word): void {
    if (kind === 'unspaced') return;
    this.counts.set(folded, (this.counts.get(folded) ?? 0) + 1);
    for (const term of terms) this.terms.add(term);
    for (const part of parts) this.terms.add(part);
  }

  /** Call it once every word is added. */
  finish(): void {
    this.tree = SearchableMap.from(this.counts);
    this.counts.clear();
  }

  has(term: string): boolean {
    return this.terms.has(term);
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
}
