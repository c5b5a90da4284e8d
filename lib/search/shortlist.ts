import MiniSearch from 'minisearch';
import type { IndexedPage } from './indexed-page.ts';
import type { Query } from './query.ts';
import type { Vocabulary } from './vocabulary.ts';

/** How many pages a query's terms may lead to in all. Past that, its commonest terms say too little to be worth it. */
const mostVisits = 4000;

/** BM25 gains little from more, and each costs time to index. */
const mostRepeats = 6;

/** Picks the pages that are worth reading closely, by BM25. */
export class Shortlist {
  private readonly vocabulary: Vocabulary;
  private readonly index = new MiniSearch<{ id: number; terms: string }>({
    fields: ['terms'],
    tokenize: (terms) => terms.split(' '),
    processTerm: (term) => term,
    searchOptions: { bm25: { k: 2, b: 0.5, d: 0 } },
  });

  constructor(vocabulary: Vocabulary) {
    this.vocabulary = vocabulary;
  }

  add(id: number, page: IndexedPage): void {
    const counts = new Map<number, number>();
    const count = (terms: Uint32Array, times: number, most: number): void => {
      for (const term of terms) counts.set(term, Math.min(most, (counts.get(term) ?? 0) + times));
    };
    count(page.terms, 1, mostRepeats / 2);
    for (const { at } of page.sections) count(page.terms.subarray(at.heading, at.prose), 1, mostRepeats);
    count(page.linkTexts, 1, mostRepeats);
    count(page.about, 2, mostRepeats);
    count(page.slug, mostRepeats, 2 * mostRepeats);
    count(page.title, mostRepeats, 2 * mostRepeats);
    this.vocabulary.addPage(counts.keys());
    const terms = Array.from(counts, ([term, times]) => `${this.vocabulary.termOf(term)} `.repeat(times));
    this.index.add({ id, terms: terms.join('') });
  }

  /** The best of the wanted pages, by their ids. */
  pick({ terms }: Query, isWanted: (id: number) => boolean, most: number): number[] {
    const scores = new Map<number, number>();
    let visits = 0;
    // One term at a time: given several, MiniSearch multiplies by how many match, so long pages win long questions.
    for (const { term, number, worth } of terms.toSorted((a, b) => b.worth - a.worth)) {
      visits += this.vocabulary.pagesWith(number);
      if (visits > mostVisits && scores.size >= most) break;
      const share = worth / this.vocabulary.rarity(number);
      for (const { id, score } of this.index.search(term, { boostDocument: (id: number) => Number(isWanted(id)) }))
        scores.set(id, (scores.get(id) ?? 0) + share * score);
    }
    const best = [...scores].sort((a, b) => b[1] - a[1]);
    return best.slice(0, most).map(([id]) => id);
  }
}
