import { Feed, type FeedOptions, type Item } from 'feed';
import { z } from 'zod';
import type { FeedName } from '../http/media-types.ts';
import { pageUrl } from '../http/urls.ts';
import { newestFirst, type Page } from '../site/model.ts';
import type { Collection, Site } from '../site/site.ts';
import { escapeMarkup, xmlCharacters } from './escape.ts';
import { feedNames, feedTitle, feedUrl } from './feed-links.ts';
import type { GeneratedFile, Publication } from './publication.ts';

/** How many changed pages a feed lists when it has no dated ones. */
const recentChanges = 20;

interface Post {
  page: Page;
  url: string;
  html: string;
  published: Date;
  updated: Date;
}

/** The `feed` package leaves some escaping undone, and differently in each format. Each writer makes up for its own. */
const writers: Record<FeedName, (options: FeedOptions, posts: readonly Post[]) => string> = {
  'rss.xml': rss,
  'atom.xml': atom,
  'feed.json': jsonFeed,
};

export function feedFiles(site: Site): GeneratedFile[] {
  return [site.whole, ...site.sections, ...site.tags].flatMap((collection) =>
    feedNames.map((name) => ({
      name: collection.folder + name,
      render: (publication: Publication) => `${renderFeed(publication, collection, name)}\n`,
    })),
  );
}

function renderFeed(publication: Publication, collection: Collection, name: FeedName): string {
  const { site } = publication;
  const { scheme, language, feedLimit } = site.index;
  const posts = feedPages(collection)
    .slice(0, feedLimit)
    .map(({ page, date }) => ({
      page,
      url: pageUrl(scheme, page.path),
      html: publication.body(page).portableHtml,
      published: new Date(date),
      updated: new Date(page.updated ?? date),
    }));
  const title = feedTitle(site, collection);
  const self = feedUrl(site, collection, name);
  const options: FeedOptions = {
    id: self,
    title,
    description: collection.description || title,
    link: pageUrl(scheme, collection.path),
    feedLinks: { rss: self, atom: self, json: self },
    language,
    generator: 'Trifold',
    // Atom needs an author, for the entries that have none.
    author: { name: site.index.title },
    // The package would use the clock. An empty feed has to name some date, so it names the epoch.
    updated: new Date(posts.reduce((latest, { updated }) => Math.max(latest, updated.getTime()), 0)),
  };
  return writers[name](options, posts);
}

/** The dated pages; failing those, the ones that changed last. */
function feedPages({ pages }: Collection): { page: Page; date: string }[] {
  const newestBy = (dateOf: (page: Page) => string | undefined): { page: Page; date: string }[] =>
    pages
      .flatMap((page) => {
        const date = dateOf(page);
        return date === undefined ? [] : [{ page, date }];
      })
      .sort((a, b) => newestFirst(a.date, b.date));
  const dated = newestBy((page) => page.date);
  return dated.length > 0 ? dated : newestBy((page) => page.updated ?? page.committed).slice(0, recentChanges);
}

/** The package's XML writer takes `&amp;` for an escape that was made already, and would lose one that is text. */
function xmlText(text: string): string {
  return xmlCharacters(text).replaceAll('&', '&amp;');
}

/** HTML goes in a CDATA section, of whose ends the package escapes only the first. */
function xmlHtml(html: string): string {
  return xmlCharacters(html).replaceAll(']]>', ']]&gt;');
}

function xmlFeed(options: FeedOptions, posts: readonly Post[], own: (post: Post) => Partial<Item>): Feed {
  const { title, description = '', author } = options;
  const feed = new Feed({
    ...options,
    title: xmlText(title),
    description: xmlText(description),
    author: { name: xmlText(author?.name ?? '') },
  });
  for (const post of posts) {
    feed.addItem({
      id: post.url,
      link: post.url,
      // Atom reads both as HTML, where `Vec<T>` would lose its end.
      title: xmlHtml(escapeMarkup(post.page.title)),
      description: xmlHtml(escapeMarkup(post.page.description)),
      content: xmlHtml(post.html || `<p>${escapeMarkup(post.page.description)}</p>`),
      published: post.published,
      date: post.updated,
      ...own(post),
    });
  }
  return feed;
}

function rss(options: FeedOptions, posts: readonly Post[]): string {
  return xmlFeed(options, posts, ({ page }) => ({
    category: page.tags.map(({ name }) => ({ name: xmlText(name) })),
    extensions: [
      // An RSS title is plain text, and its `<author>` is an email address; names go in Dublin Core's element.
      { name: 'title', objects: { _text: xmlText(page.title) } },
      ...(page.authors.length > 0
        ? [{ name: 'dc:creator', objects: { _text: xmlText(page.authors.map(({ name }) => name).join(', ')) } }]
        : []),
    ],
  })).rss2();
}

function atom(options: FeedOptions, posts: readonly Post[]): string {
  // The package leaves `<` in attributes and escapes `&` there, so a character that XML forbids stands in for it.
  const lessThan = '\u0001';
  const attribute = (text: string): string => xmlCharacters(text).replaceAll('<', lessThan);
  return xmlFeed(options, posts, ({ page }) => ({
    category: page.tags.map(({ name }) => ({ name: attribute(name), term: attribute(name) })),
    author: page.authors.map(({ name, url, email }) => ({
      name: xmlText(name),
      link: url,
      email: email && xmlText(email),
    })),
  }))
    .atom1()
    .replaceAll(lessThan, '&lt;');
}

const writtenJsonFeed = z.looseObject({ version: z.string(), items: z.array(z.looseObject({})) });

function jsonFeed(options: FeedOptions, posts: readonly Post[]): string {
  const feed = new Feed({ ...options, author: undefined });
  for (const { page, url, html, published, updated } of posts) {
    const { title, description, tags } = page;
    feed.addItem({ id: url, link: url, title, description, content: html, published, date: updated, category: tags });
  }
  // The package writes version 1, which has no language and room for one author only.
  const { items, ...head } = writtenJsonFeed.parse(JSON.parse(feed.json1()));
  return JSON.stringify({
    ...head,
    version: 'https://jsonfeed.org/version/1.1',
    language: options.language,
    items: items.map((item, index) => ({
      ...item,
      authors: posts[index]?.page.authors.map(({ name, url }) => ({ name, url })),
    })),
  });
}
