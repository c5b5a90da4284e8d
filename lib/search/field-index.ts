import MiniSearch from 'minisearch';

/** BM25 over documents that are numbered, and cut into terms already. */
export class FieldIndex<Field extends string> {
  private readonly index: MiniSearch<{ id: number } & Record<Field, string>>;

  /** `boost` says how much a match in each field counts. */
  constructor(boost: Record<Field, number>) {
    this.index = new MiniSearch({
      fields: Object.keys(boost),
      tokenize: (terms) => terms.split(' '),
      processTerm: (term) => term,
      searchOptions: {
        boost,
        bm25: { k: 1.2, b: 0.7, d: 0.3 },
      },
    });
  }

  add(id: number, fields: Record<Field, string>): void {
    this.index.add({ id, ...fields });
  }

  /** The score of each document that has any of the terms, as a share of the best. */
  scores(terms: ReadonlyMap<string, number>, isWanted: (id: number) => boolean): Map<number, number> {
    const found = this.index.search([...terms.keys()].join(' '), {
      boostTerm: (term) => terms.get(term) ?? 0,
      boostDocument: (id: number) => Number(isWanted(id)),
    });
    // MiniSearch multiplies by the number of terms matched, which would let any long page win a long question.
    const scores = found.map(({ id, score, queryTerms }): [number, number] => [id, score / queryTerms.length ** 0.7]);
    const best = scores.reduce((most, [, score]) => Math.max(most, score), 0);
    return new Map(scores.map(([id, score]) => [id, score / best]));
  }
}
