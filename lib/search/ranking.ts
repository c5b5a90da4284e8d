import type { ListedPage } from './catalog.ts';
import type { Query } from './query.ts';
import type { SectionText } from './section-text.ts';
import { wordsIn } from './terms.ts';

export interface IndexedPage {
  id: number;
  listed: ListedPage;
  /** Whether it only lists other pages. */
  isListing: boolean;
  /** How many links lead to it from other pages. */
  linksIn: number;
}

export interface IndexedSection extends SectionText {
  page: IndexedPage;
  id: string | null;
  heading: string;
  trail: string[];
}

/** From 0 to 1, by the number of a page or section. */
export type Scores = Record<'sections' | 'pages' | 'links', ReadonlyMap<number, number>>;

interface Hit {
  section: IndexedSection;
  score: number;
}

const mostHits = 200;
/** How many of the best hits are read again for the order of their words. */
const closelyRead = 40;
/** A hit below this share of the best is noise. */
const floor = 0.15;

const weights = {
  page: 1,
  links: 0.2,
  popularity: 0.04,
  phrase: 0.4,
  title: 0.4,
  listing: 0.6,
  /** For each better hit in the same page, or in a copy of it. */
  repeat: 0.7,
};

export function rank(query: Query, sections: readonly IndexedSection[], scores: Scores): IndexedSection[] {
  const hits: Hit[] = [];
  for (const [id, own] of scores.sections) {
    const section = sections[id];
    if (!section) continue;
    const { page } = section;
    const score =
      own + weights.page * (scores.pages.get(page.id) ?? 0) + weights.links * (scores.links.get(page.id) ?? 0);
    const standing = page.isListing ? weights.listing : 1 + weights.popularity * Math.log1p(page.linksIn);
    hits.push({ section, score: score * standing });
  }

  const best = varied(hits).slice(0, mostHits);
  for (const hit of best.slice(0, closelyRead)) hit.score *= closeness(query, hit.section);
  const ranked = varied(best);
  const least = floor * (ranked[0]?.score ?? 0);
  return ranked.filter(({ score }) => score >= least).map(({ section }) => section);
}

/** Sorts hits so that no page, nor a set of copies such as the versions of a page, crowds out the rest. */
function varied(hits: readonly Hit[]): Hit[] {
  const seen = new Map<string | number, number>();
  const count = (key: string | number): number => {
    const before = seen.get(key) ?? 0;
    seen.set(key, before + 1);
    return before;
  };
  return hits
    .toSorted((a, b) => b.score - a.score)
    .map((hit) => {
      const { id, listed } = hit.section.page;
      const repeats = Math.sqrt(count(id)) + (count(listed.title) > 0 ? 0.5 : 0);
      return { hit, place: hit.score * weights.repeat ** repeats };
    })
    .sort((a, b) => b.place - a.place)
    .map(({ hit }) => hit);
}

/** From 1 up: more if the query's words stand together as it has them, and more if they are all that a title says. */
function closeness({ sequence, terms }: Query, { page, heading, prose, code }: IndexedSection): number {
  const termsIn = (text: string): string[] => wordsIn(text).flatMap((word) => (word.kind === 'stop' ? [] : word.terms));
  const pairs = new Set(sequence.slice(1).map((term, at) => `${sequence[at]} ${term}`));
  const found = new Set<string>();
  if (pairs.size > 0) {
    const text = termsIn([page.listed.title, heading, prose.slice(0, 2000), code.slice(0, 500)].join('\n'));
    for (const [at, term] of text.entries()) {
      const pair = terms.has(term) && `${text[at - 1]} ${term}`;
      if (pair && pairs.has(pair)) found.add(pair);
    }
  }
  const likeness = (name: string): number => {
    const own = new Set(termsIn(name));
    return [...own].filter((term) => terms.has(term)).length / Math.max(1, own.size, sequence.length);
  };
  const named = Math.max(likeness(page.listed.title), likeness(heading));
  return 1 + (weights.phrase * found.size) / Math.max(1, pairs.size) + weights.title * named ** 2;
}
