import type { IndexedPage, IndexedSection } from './indexed-page.ts';
import type { Query } from './query.ts';
import { placesFor, Tally } from './tally.ts';

export interface Hit {
  page: IndexedPage;
  section: IndexedSection;
  score: number;
}

/** Facts of the whole site. Lengths are in terms. */
export interface Norms {
  vocabularySize: number;
  pageLength: number;
  sectionLength: number;
}

/* `bench/search.ts` shows what a change to these does. Never fit them to its held-out questions. */

/** What a match counts for in each part of a page, against one in the prose of a text of average length. */
const fields = {
  title: 5,
  slug: 3,
  about: 2,
  linkText: 0.5,
  opening: 1,
  headingInPage: 0.7,
  heading: 3,
  trail: 0.7,
  code: 0.4,
  /** The share of the first four that counts for each section of the page too. */
  inherited: 0.55,
};

/** BM25's k1 and b. */
const shape = { pageHalf: 2, pageLength: 0.6, sectionHalf: 1, sectionLength: 0.6 };

/** What each sign of a good hit counts for, against how well its page matches. */
const signs = {
  section: 0.7,
  closeness: 0.2,
  heading: 0.2,
  title: 0.35,
  /** The query is all but the title. That speaks for the page, and for its start over its sections. */
  wholeTitle: 0.4,
  lead: 0.25,
  /** The query is the title letter for letter, which tells `redirects` from `redirect`. */
  exactTitle: 0.3,
  popularity: 0.035,
};

/** What is left of a hit's score. */
const shares = { listing: 0.7, samePage: 0.7, sameTitle: 0.85 };

/** How many terms of a page are taken to say what it is about. */
const openingLength = 30;
const mostHits = 200;
/** A hit below this share of the best is noise. */
const floor = 0.2;

/** A page says what it is about, and a section holds the answer. So a hit is ranked by both. */
export function rank(query: Query, pages: readonly IndexedPage[], norms: Norms): Hit[] {
  const places = placesFor(query, norms.vocabularySize);
  const [names, whole, part, scratch] = [
    new Tally(query, places),
    new Tally(query, places),
    new Tally(query, places),
    new Tally(query, places),
  ];
  /** From 0 to 1: how nearly the query and a name say the same, and nothing else. */
  const likeness = (terms: Uint32Array, start = 0, end = terms.length): number => {
    const matches = scratch.reset().add(1, terms, start, end);
    return matches && (scratch.coverage() * matches) / (end - start);
  };

  const hits = pages.flatMap((page) => {
    const { terms, sections } = page;
    const isNamed =
      names.reset().add(fields.title, page.title) +
        names.add(fields.slug, page.slug) +
        names.add(fields.about, page.about) +
        names.add(fields.linkText, page.linkTexts) >
      0;
    whole.reset(names);
    const titled = likeness(page.title);
    const inPage = lengthWeight(terms.length, norms.pageLength, shape.pageLength);

    const found: Hit[] = [];
    for (const section of sections) {
      const { at } = section;
      const isLead = section.id === null;
      const inSection = lengthWeight(at.end - at.prose, norms.sectionLength, shape.sectionLength);
      part.reset(names, isLead ? 1 : fields.inherited).add(fields.trail, terms, at.trail, at.heading);
      const matches =
        part.add(fields.heading, terms, at.heading, at.prose) +
        part.add(inSection, terms, at.prose, at.code) +
        part.add(inSection * fields.code, terms, at.code, at.end);
      if (matches === 0 && !(isLead && isNamed)) continue;

      if (isLead) whole.add(fields.opening, terms, at.prose, Math.min(at.code, at.prose + openingLength));
      whole.add(inPage * fields.headingInPage, terms, at.heading, at.prose);
      whole.add(inPage, terms, at.prose, at.code);
      whole.add(inPage * fields.code, terms, at.code, at.end);
      const score =
        signs.section * part.match(shape.sectionHalf) +
        signs.closeness * part.closeness() +
        (isLead ? signs.lead * titled ** 6 : signs.heading * likeness(terms, at.heading, at.prose));
      found.push({ page, section, score });
    }

    const ofPage =
      whole.match(shape.pageHalf) +
      signs.title * titled +
      signs.wholeTitle * titled ** 6 +
      signs.exactTitle * Number(page.listed.title.toLowerCase() === query.text);
    const standing = page.isListing ? shares.listing : 1 + signs.popularity * Math.log1p(page.linksIn);
    for (const hit of found) hit.score = (hit.score + ofPage) * standing;
    return found;
  });

  const least = floor * hits.reduce((most, { score }) => Math.max(most, score), 0);
  return varied(hits.filter(({ score }) => score >= least)).slice(0, mostHits);
}

function lengthWeight(length: number, average: number, influence: number): number {
  return 1 / (1 - influence + (influence * length) / Math.max(1, average));
}

/** Sorts hits so that no page, nor a set of copies such as the versions of a page, crowds out the rest. */
function varied(hits: Hit[]): Hit[] {
  const bestFirst = (a: Hit, b: Hit): number => b.score - a.score;
  const seen = new Map<IndexedPage, { hits: number; copies: number }>();
  const titles = new Map<string, number>();
  for (const hit of hits.sort(bestFirst)) {
    const { title } = hit.page.listed;
    const before = seen.get(hit.page) ?? { hits: 0, copies: titles.get(title) ?? 0 };
    if (before.hits === 0) titles.set(title, before.copies + 1);
    hit.score *= shares.samePage ** Math.sqrt(before.hits) * shares.sameTitle ** Math.sqrt(before.copies);
    seen.set(hit.page, { ...before, hits: before.hits + 1 });
  }
  return hits.sort(bestFirst);
}
