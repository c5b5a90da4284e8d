import type { Query } from './query.ts';

/** How far apart two terms may stand and still count as near. */
const nearness = 5;

/** Counts a query's terms in stretches of text, and notes which of its neighbouring ideas stand together there. */
export class Tally {
  private readonly query: Query;
  private readonly places: Uint8Array;
  private readonly counts: Float64Array;
  /** By idea: 1 if it stands straight after the one before it, a half if near it. */
  private readonly together: Float64Array;
  private readonly lastSeen: Float64Array;
  private readonly best: Float64Array;
  private readonly whole: number;

  /** @param places From `placesFor`. */
  constructor(query: Query, places: Uint8Array) {
    this.query = query;
    this.places = places;
    this.counts = new Float64Array(query.terms.length);
    this.together = new Float64Array(query.ideas.length);
    this.lastSeen = new Float64Array(query.ideas.length);
    this.best = new Float64Array(query.ideas.length);
    this.whole = query.ideas.reduce((sum, { worth }) => sum + worth, 0);
  }

  /** Starts again, from nothing or from a share of another tally. */
  reset(from?: Tally, share = 1): this {
    this.counts.fill(0);
    this.together.fill(0);
    if (!from) return this;
    for (let place = 0; place < this.counts.length; place++) this.counts[place] = share * (from.counts[place] ?? 0);
    this.together.set(from.together);
    return this;
  }

  /** Each match counts `weight`. Returns how many there were. */
  add(weight: number, terms: Uint32Array, start = 0, end = terms.length): number {
    const { places, counts, together, lastSeen, query } = this;
    let matches = 0;
    for (let at = start; at < end; at++) {
      const place = (places[terms[at] ?? 0] ?? 0) - 1;
      if (place < 0) continue;
      if (matches++ === 0) lastSeen.fill(Number.NEGATIVE_INFINITY);
      counts[place] = (counts[place] ?? 0) + weight;
      const idea = query.terms[place]?.idea ?? 0;
      const sinceFormer = idea > 0 ? at - (lastSeen[idea - 1] ?? 0) : Number.POSITIVE_INFINITY;
      if (sinceFormer <= nearness) together[idea] = Math.max(together[idea] ?? 0, sinceFormer === 1 ? 1 : 0.5);
      if (idea + 1 < lastSeen.length && at - (lastSeen[idea + 1] ?? 0) <= nearness)
        together[idea + 1] = Math.max(together[idea + 1] ?? 0, 0.5);
      lastSeen[idea] = at;
    }
    return matches;
  }

  /** BM25F, from 0 to 1. A term whose count is `half` earns half its worth. */
  match(half: number): number {
    return this.earned(half).reduce((sum, worth) => sum + worth, 0) / this.whole;
  }

  /** From 0 to 1: how much of what was written is there at all. */
  coverage(): number {
    const earned = this.earned(0);
    let [found, possible] = [0, 0];
    this.query.ideas.forEach(({ worth, isWritten }, idea) => {
      if (!isWritten) return;
      found += earned[idea] ?? 0;
      possible += worth;
    });
    return possible && found / possible;
  }

  /** From 0 to 1: how much of the query stands as it was written. */
  closeness(): number {
    const { ideas } = this.query;
    let [found, possible] = [0, 0];
    ideas.forEach(({ worth, follows }, idea) => {
      if (!follows) return;
      const pair = worth + (ideas[idea - 1]?.worth ?? 0);
      found += pair * (this.together[idea] ?? 0);
      possible += pair;
    });
    return possible && found / possible;
  }

  /** By idea. */
  private earned(half: number): Float64Array {
    const best = this.best.fill(0);
    this.query.terms.forEach(({ worth, idea }, place) => {
      const count = this.counts[place] ?? 0;
      if (count > 0) best[idea] = Math.max(best[idea] ?? 0, (worth * count) / (count + half));
    });
    return best;
  }
}

/** By a term's number, its place in the query counting from 1, or 0 if it is not sought. */
export function placesFor({ terms }: Query, vocabularySize: number): Uint8Array {
  const places = new Uint8Array(vocabularySize);
  for (const [place, { number }] of terms.entries()) places[number] = place + 1;
  return places;
}
