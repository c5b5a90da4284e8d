import { setImmediate as breathe } from 'node:timers/promises';
import type { Api } from '../formats/api/schemas.ts';
import { pagePathOf } from '../http/urls.ts';
import { type Catalog, type ListedPage, pathnameOf } from './catalog.ts';
import { FieldIndex } from './field-index.ts';
import { parseQuery } from './query.ts';
import { type IndexedPage, type IndexedSection, rank } from './ranking.ts';
import { textOf } from './section-text.ts';
import { wordsIn } from './terms.ts';
import { Vocabulary } from './vocabulary.ts';

/** A page says what it is about, and a section holds the answer. So both are indexed, and a hit is ranked by both. */
export class SearchIndex {
  private readonly pages: IndexedPage[] = [];
  private readonly sections: IndexedSection[] = [];
  private readonly byPage = new FieldIndex({
    name: 0.8,
    about: 0.5,
    headings: 0.3,
    text: 1,
  });
  private readonly bySection = new FieldIndex({ heading: 0.7, context: 0.4, text: 1 });
  /** What other pages call a page when they link to it. */
  private readonly byLinks = new FieldIndex({ text: 1 });
  private readonly vocabulary = new Vocabulary();

  /** Lets other work run between pages, and gives up once `isStale`. */
  static async read(catalog: Catalog, isStale: () => boolean): Promise<SearchIndex> {
    const index = new SearchIndex();
    const linkTexts = new Map<string, string[]>();
    for (const listed of catalog.pages) {
      await breathe();
      if (isStale()) throw new Error('The site changed while it was being indexed.');
      const page = await catalog.page(listed.path);
      if (!page) throw new Error(`The JSON of the page ${listed.path} is missing or damaged.`);
      if (index.add(listed, page, catalog.site.url).isListing) continue;
      for (const { url, text, internal } of page.links) {
        const target = pagePathOf((internal && pathnameOf(catalog.scheme, url)) || page.path);
        if (target === page.path) continue;
        const texts = linkTexts.get(target) ?? [];
        // A link to one section says little of the whole page.
        texts.push(url.includes('#') ? '' : text);
        linkTexts.set(target, texts);
      }
    }
    for (const [id, page] of index.pages.entries()) {
      const texts = linkTexts.get(page.listed.path) ?? [];
      page.linksIn = texts.length;
      index.byLinks.add(id, { text: index.termsOf(texts.join('\n')).join(' ') });
    }
    index.vocabulary.finish();
    return index;
  }

  /** The sections that match, the best first, and the terms that were sought. */
  search(
    text: string,
    isWanted: (page: ListedPage) => boolean,
  ): { hits: IndexedSection[]; terms: Map<string, number> } {
    const query = parseQuery(text, this.vocabulary);
    const wanted = this.pages.map(({ listed }) => isWanted(listed));
    const isPageWanted = (id: number): boolean => wanted[id] === true;
    const hits = rank(query, this.sections, {
      pages: this.byPage.scores(query.terms, isPageWanted),
      links: this.byLinks.scores(query.terms, isPageWanted),
      sections: this.bySection.scores(query.terms, (id) => isPageWanted(this.sections[id]?.page.id ?? -1)),
    });
    return { hits, terms: query.terms };
  }

  private add(listed: ListedPage, { sections, links }: Api['Page'], siteUrl: string): IndexedPage {
    const { path, title, description, tags } = listed;
    const texts = sections.map(({ markdown, id, heading, trail }) => ({
      id,
      heading,
      trail,
      ...textOf(markdown, siteUrl),
    }));
    if (texts[0]?.id !== null) texts.unshift({ id: null, heading: title, trail: [], prose: '', code: '' });
    const isListing = links.length > 0 && texts.every(({ prose, code }) => !prose && !code);
    const page = { id: this.pages.length, listed, isListing, linksIn: 0 };
    this.pages.push(page);

    const cut = path.lastIndexOf('/');
    const name = [...new Set(this.termsOf(`${title}\n${path.slice(cut)}`, 'title'))];
    const about = this.termsOf([description, ...tags, path.slice(0, cut)].join('\n'));
    const [headings, whole]: [string[], string[]] = [[], []];
    for (const section of texts) {
      const isLead = section.id === null;
      const heading = (isLead ? name : this.termsOf(section.heading, 'title')).join(' ');
      // Code repeats its names, and that makes it no more about them.
      const text = [...this.termsOf(section.prose), ...new Set(this.termsOf(section.code))].join(' ');
      const context = isLead ? about : [...name, ...this.termsOf(section.trail.slice(1).join('\n'))];
      this.bySection.add(this.sections.length, { heading, context: context.join(' '), text });
      this.sections.push({ ...section, page });
      if (!isLead) headings.push(heading);
      whole.push(text);
    }
    this.byPage.add(page.id, {
      name: name.join(' '),
      about: about.join(' '),
      headings: headings.join(' '),
      text: whole.join(' '),
    });
    return page;
  }

  /** Stop words are kept only where they may be all that there is: in a title or a heading. */
  private termsOf(text: string, role: 'title' | 'body' = 'body'): string[] {
    const terms: string[] = [];
    for (const word of wordsIn(text)) {
      if (word.kind === 'stop' && role === 'body') continue;
      this.vocabulary.add(word);
      for (const term of word.terms) terms.push(term);
      for (const part of word.parts) terms.push(part);
    }
    return terms;
  }
}
