import type { Api } from '../formats/api/schemas.ts';
import type { ListedPage } from './catalog.ts';
import { type SectionText, textOf } from './section-text.ts';
import { wordsIn } from './terms.ts';
import type { Vocabulary } from './vocabulary.ts';

/** A page as the numbers of its terms, in the order written. They are compact, and quick to read through. */
export interface IndexedPage {
  listed: ListedPage;
  /** Whether it only lists other pages. */
  isListing: boolean;
  title: Uint32Array;
  /** The terms of its file's name that the title lacks. */
  slug: Uint32Array;
  /** Its description, tags and folders. */
  about: Uint32Array;
  /** What other pages call it when they link to it. */
  linkTexts: Uint32Array;
  linksIn: number;
  /** That of all its sections, one after another. */
  terms: Uint32Array;
  /** The sections' words, for excerpts. As UTF-8 they take half the room, and the collector never reads them. */
  text: Buffer;
  sections: IndexedSection[];
}

export interface IndexedSection {
  id: string | null;
  heading: string;
  trail: string[];
  /** Where each part starts in the page's `terms`, and where the last ends. */
  at: Record<'trail' | 'heading' | 'prose' | 'code' | 'end', number>;
  /** The same, in the page's `text`. */
  bytes: Record<'prose' | 'code' | 'end', number>;
}

export function indexPage(listed: ListedPage, json: Api['Page'], siteUrl: string, vocabulary: Vocabulary): IndexedPage {
  const { path, title, description, tags } = listed;
  const lead = { id: null, heading: title, trail: [], markdown: '' };
  const terms: number[] = [];
  const texts: string[] = [];
  let size = 0;
  const addTerms = (text: string, role?: Role): number => {
    const start = terms.length;
    termsOf(text, vocabulary, role, terms);
    return start;
  };
  const addText = (text: string): number => {
    const start = size;
    texts.push(text);
    size += Buffer.byteLength(text);
    return start;
  };

  const sections = (json.sections[0]?.id === null ? json.sections : [lead, ...json.sections]).map(
    ({ id, heading, trail, markdown }): IndexedSection => {
      const { prose, code } = textOf(markdown, siteUrl);
      return {
        id,
        heading,
        trail,
        at: {
          trail: addTerms(trail.slice(1).join('\n')),
          heading: addTerms(id === null ? '' : heading, 'name'),
          prose: addTerms(prose),
          code: addTerms(code),
          end: terms.length,
        },
        bytes: { prose: addText(prose), code: addText(code), end: size },
      };
    },
  );

  const cut = path.lastIndexOf('/');
  const titleTerms = termsOf(title, vocabulary, 'name');
  return {
    listed,
    isListing: json.links.length > 0 && size === 0,
    title: Uint32Array.from(titleTerms),
    slug: Uint32Array.from(termsOf(path.slice(cut), vocabulary).filter((term) => !titleTerms.includes(term))),
    about: Uint32Array.from(termsOf([description, ...tags, path.slice(0, cut)].join('\n'), vocabulary)),
    linkTexts: new Uint32Array(),
    linksIn: 0,
    terms: Uint32Array.from(terms),
    text: Buffer.concat(texts.map((text) => Buffer.from(text))),
    sections,
  };
}

export function sectionText({ text }: IndexedPage, { bytes }: IndexedSection): SectionText {
  return { prose: text.toString('utf8', bytes.prose, bytes.code), code: text.toString('utf8', bytes.code, bytes.end) };
}

type Role = 'name' | 'body';

/** Stop words are kept only where they are all that a title or a heading says, as with `for` or `this`. */
export function termsOf(text: string, vocabulary: Vocabulary, role: Role = 'body', terms: number[] = []): number[] {
  const words = wordsIn(text);
  const keepsAll = role === 'name' && words.every(({ kind }) => kind === 'stop');
  for (const word of words) if (keepsAll || word.kind !== 'stop') vocabulary.add(word, terms);
  return terms;
}
