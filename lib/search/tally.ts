import type { Query } from './query.ts';

/** How far apart two terms may stand and still count as near. */
const nearness = 5;

/** What a tally keeps of one idea. */
interface IdeaCount {
  worth: number;
  isWritten: boolean;
  terms: TermCount[];
  /** The ideas that were written on either side of it. */
  former?: IdeaCount;
  latter?: IdeaCount;
  /** 1 if it stands straight after the former, a half if near it. */
  together: number;
  lastSeen: number;
}

interface TermCount {
  worth: number;
  idea: IdeaCount;
  count: number;
}

/** Counts a query's terms in stretches of text, and notes which of its neighbouring ideas stand together there. */
export class Tally {
  private readonly places: Uint8Array;
  private readonly ideas: IdeaCount[] = [];
  private readonly terms: TermCount[] = [];
  /** How many terms it has read, with a gap after each stretch so that nothing is near across two. */
  private position = 0;

  /** @param places From `placesFor`. */
  constructor({ ideas, terms }: Query, places: Uint8Array) {
    this.places = places;
    for (const [at, { worth, isWritten, follows }] of ideas.entries()) {
      const former = follows ? this.ideas.at(-1) : undefined;
      const lastSeen = -2 * nearness;
      const idea: IdeaCount = { worth, isWritten, terms: [], former, latter: undefined, together: 0, lastSeen };
      if (former) former.latter = idea;
      for (const term of terms) if (term.idea === at) idea.terms.push({ worth: term.worth, idea, count: 0 });
      this.ideas.push(idea);
      this.terms.push(...idea.terms);
    }
  }

  /** Starts again, from nothing or from a share of another tally of the same query. */
  reset(from?: Tally, share = 1): this {
    let at = 0;
    for (const term of this.terms) term.count = share * (from?.terms[at++]?.count ?? 0);
    at = 0;
    for (const idea of this.ideas) idea.together = from?.ideas[at++]?.together ?? 0;
    return this;
  }

  /** Each match counts `weight`. Returns how many there were. */
  add(weight: number, text: Uint32Array, start = 0, end = text.length): number {
    const { places, terms } = this;
    const offset = this.position - start;
    let matches = 0;
    for (let at = start; at < end; at++) {
      const place = places[text[at] ?? 0];
      const term = place ? terms[place - 1] : undefined;
      if (!term) continue;
      matches++;
      term.count += weight;
      const { idea } = term;
      const { former, latter } = idea;
      const here = offset + at;
      if (former && here - former.lastSeen <= nearness)
        idea.together = Math.max(idea.together, here - former.lastSeen === 1 ? 1 : 0.5);
      if (latter && here - latter.lastSeen <= nearness) latter.together = Math.max(latter.together, 0.5);
      idea.lastSeen = here;
    }
    this.position = offset + end + nearness;
    return matches;
  }

  /** BM25F, from 0 to 1. A term whose count is `half` earns half its worth. */
  match(half: number): number {
    let found = 0;
    let possible = 0;
    for (const idea of this.ideas) {
      found += earned(idea, half);
      possible += idea.worth;
    }
    return found / possible;
  }

  /** From 0 to 1: how much of what was written is there at all. */
  coverage(): number {
    let found = 0;
    let possible = 0;
    for (const idea of this.ideas) {
      if (!idea.isWritten) continue;
      found += earned(idea, 0);
      possible += idea.worth;
    }
    return possible && found / possible;
  }

  /** From 0 to 1: how much of the query stands as it was written. */
  closeness(): number {
    let found = 0;
    let possible = 0;
    for (const { worth, former, together } of this.ideas) {
      if (!former) continue;
      found += (worth + former.worth) * together;
      possible += worth + former.worth;
    }
    return possible && found / possible;
  }
}

function earned({ terms }: IdeaCount, half: number): number {
  let best = 0;
  for (const { worth, count } of terms) if (count > 0) best = Math.max(best, (worth * count) / (count + half));
  return best;
}

/** By a term's number, its place in the query counting from 1, or 0 if it is not sought. */
export function placesFor({ terms }: Query, vocabularySize: number): Uint8Array {
  const places = new Uint8Array(vocabularySize);
  for (const [place, { number }] of terms.entries()) places[number] = place + 1;
  return places;
}
