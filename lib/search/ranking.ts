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
  const tally = (): Tally => new Tally(query, places);
  const tallies = { names: tally(), page: tally(), section: tally(), spare: tally() };
  const hits: Hit[] = [];
  for (const page of pages) {
    const titled = likeness(tallies.spare, page.title);
    const { score, isNamed } = readPage(page, tallies, norms);
    const isExact = page.listed.title.toLowerCase() === query.text;
    const ofPage = score + signs.title * titled + signs.wholeTitle * titled ** 6 + (isExact ? signs.exactTitle : 0);
    const standing = page.isListing ? shares.listing : 1 + signs.popularity * Math.log1p(page.linksIn);
    for (const section of page.sections) {
      const isLead = section.id === null;
      const own = readSection(page, section, tallies, norms, isLead && isNamed);
      if (own > 0)
        hits.push({ page, section, score: (ofPage + own + (isLead ? signs.lead * titled ** 6 : 0)) * standing });
    }
  }
  const least = floor * hits.reduce((most, { score }) => Math.max(most, score), 0);
  return varied(hits.filter(({ score }) => score >= least)).slice(0, mostHits);
}

/** They are used again for each page, as a query reads a thousand sections and more. */
type Tallies = Record<'names' | 'page' | 'section' | 'spare', Tally>;

/** Leaves in `names` the matches of all that names or describes the page, and says whether there were any. */
function readPage(
  page: IndexedPage,
  { names, page: whole }: Tallies,
  norms: Norms,
): { score: number; isNamed: boolean } {
  const { terms } = page;
  const named =
    names.reset().add(fields.title, page.title) +
    names.add(fields.slug, page.slug) +
    names.add(fields.about, page.about) +
    names.add(fields.linkText, page.linkTexts);
  whole.reset(names);
  const weight = lengthWeight(terms.length, norms.pageLength, shape.pageLength);
  for (const { id, at } of page.sections) {
    if (id === null) whole.add(fields.opening, terms, at.prose, Math.min(at.code, at.prose + openingLength));
    whole.add(weight * fields.headingInPage, terms, at.heading, at.prose);
    whole.add(weight, terms, at.prose, at.code);
    whole.add(weight * fields.code, terms, at.code, at.end);
  }
  return { score: whole.match(shape.pageHalf), isNamed: named > 0 };
}

/** 0 if the section has no match of its own, unless it `standsForPage`. */
function readSection(
  { terms }: IndexedPage,
  { id, at }: IndexedSection,
  { names, section, spare }: Tallies,
  norms: Norms,
  standsForPage: boolean,
): number {
  const weight = lengthWeight(at.end - at.prose, norms.sectionLength, shape.sectionLength);
  section.reset(names, id === null ? 1 : fields.inherited).add(fields.trail, terms, at.trail, at.heading);
  const inHeading = section.add(fields.heading, terms, at.heading, at.prose);
  const inText =
    section.add(weight, terms, at.prose, at.code) + section.add(weight * fields.code, terms, at.code, at.end);
  if (inHeading + inText === 0 && !standsForPage) return 0;
  return (
    signs.section * section.match(shape.sectionHalf) +
    signs.closeness * section.closeness() +
    (inHeading && signs.heading * likeness(spare, terms, at.heading, at.prose))
  );
}

/** From 0 to 1: how nearly the query and a name say the same, and nothing else. */
function likeness(tally: Tally, terms: Uint32Array, start = 0, end = terms.length): number {
  const matches = tally.reset().add(1, terms, start, end);
  return matches && (tally.coverage() * matches) / (end - start);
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
    hit.score *= shares.samePage ** Math.sqrt(before.hits++) * shares.sameTitle ** Math.sqrt(before.copies);
    seen.set(hit.page, before);
  }
  return hits.sort(bestFirst);
}
