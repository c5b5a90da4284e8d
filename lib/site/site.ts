import { pageFiles, pageHref } from '../http/urls.ts';
import { findBlogs } from './blogs.ts';
import { english, fill, type InterfaceText } from './interface-text.ts';
import type { NavItem, Page, SiteIndex, Tag } from './model.ts';
import { slugOf } from './tags.ts';

/** A set of pages with feeds and lists of its own. */
export interface Collection {
  /** The folder of the export that its files go in: `''`, `'blog/'` or `'tags/news/'`. */
  folder: string;
  title: string;
  description: string;
  /** The page that stands for it. */
  path: string;
  pages: readonly Page[];
}

export interface Section extends Collection {
  item: NavItem;
}

export interface TagCollection extends Collection {
  tag: Tag;
}

export interface Writer {
  name: string;
  slug: string;
  url?: string;
  pages: readonly Page[];
}

/** The site index, with the look-ups that formats need worked out once. */
export class Site {
  readonly index: SiteIndex;
  /** Every listed page, in the order of the navigation. */
  readonly whole: Section;
  /** The top-level folders. */
  readonly sections: readonly Section[];
  readonly tags: readonly TagCollection[];
  readonly authors: readonly Writer[];
  /** The posts of each blog, from the newest, by the path of its folder. */
  readonly blogs: ReadonlyMap<string, readonly Page[]>;
  readonly text: InterfaceText = english;

  private readonly byPath: ReadonlyMap<string, Page>;
  private readonly byHref: ReadonlyMap<string, Page>;
  private readonly trails = new Map<string | undefined, readonly NavItem[]>();
  /** The names that pages need, in lower case, as some file systems do not tell cases apart. */
  private readonly claimed: ReadonlySet<string>;

  constructor(index: SiteIndex) {
    const { pages, scheme, navigation } = index;
    this.index = index;
    this.byPath = new Map(pages.map((page) => [page.path, page]));
    this.byHref = new Map(pages.map((page) => [pageHref(scheme, page.path), page]));
    const descend = (item: NavItem, above: readonly NavItem[]): void => {
      const trail = [...above, item];
      this.trails.set(item.path, trail);
      for (const child of item.children) descend(child, trail);
    };
    descend(navigation, []);

    const names = pages.flatMap(({ path }) => [path.slice(1), ...pageFiles(scheme, path).map(({ file }) => file)]);
    this.claimed = new Set(names.map((name) => name.toLowerCase()));

    this.whole = { ...this.folder(navigation), title: index.title, description: index.description };
    this.sections = navigation.children.filter((item) => item.children.length > 0).map((item) => this.folder(item));
    this.tags = collectTags(this.whole.pages, this.text).map((tagged) => {
      const page = this.termPage('tags', tagged.tag.slug);
      return page ? { ...tagged, path: page.path } : tagged;
    });
    this.authors = collectAuthors(this.whole.pages);
    this.blogs = findBlogs(navigation, this.byPath);
  }

  page(path: string): Page | undefined {
    return this.byPath.get(path);
  }

  /** The page at a resolved link's href, less any query or fragment. */
  pageAt(href: string): Page | undefined {
    return this.byHref.get(href);
  }

  /** The navigation from the home page down to a page; to its folder, if the page is unlisted. */
  trail(page: Page): readonly NavItem[] {
    return this.trails.get(page.path) ?? this.trails.get(page.parent) ?? [this.index.navigation];
  }

  sectionOf(page: Page): Section | undefined {
    const top = this.trail(page)[1];
    return this.sections.find(({ item }) => item === top);
  }

  /** The listed pages of a folder of the navigation, its own page first. */
  folder(item: NavItem): Section {
    const own = item.linked ? this.byPath.get(item.path) : undefined;
    return {
      item,
      folder: item.path === '/' ? '' : `${item.path.slice(1)}/`,
      title: own?.title ?? item.title,
      description: own?.description ?? '',
      path: own ? item.path : '/',
      pages: flatten(item).flatMap(({ path, linked }) => (linked && this.byPath.get(path)) || []),
    };
  }

  /** The href of a tag's or author's page, if it has one that may be linked to. */
  termHref(root: 'tags' | 'authors', slug: string): string | undefined {
    const page = this.termPage(root, slug);
    return page && pageHref(this.index.scheme, page.path);
  }

  private termPage(root: 'tags' | 'authors', slug: string): Page | undefined {
    const page = this.byPath.get(`/${root}/${slug}`);
    return page?.unlisted ? undefined : page;
  }

  /** Whether a page needs a name in the export. */
  claims(name: string): boolean {
    return this.claimed.has(name.toLowerCase());
  }

  /** Where a generated file goes. If a page needs its name, `feed.json` becomes `feed.generated.json`. */
  generated(wanted: string): string {
    let file = wanted;
    while (this.claims(file)) file = file.replace(/(?<=[^/])(\.[^./]+)?$/, '.generated$1');
    return file;
  }
}

function flatten(item: NavItem): NavItem[] {
  return [item, ...item.children.flatMap(flatten)];
}

function collectTags(pages: readonly Page[], text: InterfaceText): TagCollection[] {
  const tags = new Map<string, TagCollection & { pages: Page[] }>();
  for (const page of pages) {
    for (const tag of page.tags) {
      const description = fill(text.taggedWith, { name: tag.name });
      const collection = tags.get(tag.slug) ?? {
        tag,
        folder: `tags/${tag.slug}/`,
        title: tag.name,
        description,
        path: '/',
        pages: [],
      };
      collection.pages.push(page);
      tags.set(tag.slug, collection);
    }
  }
  return [...tags.values()].sort((a, b) => (a.tag.slug < b.tag.slug ? -1 : 1));
}

function collectAuthors(pages: readonly Page[]): Writer[] {
  const authors = new Map<string, Writer & { pages: Page[] }>();
  for (const page of pages) {
    for (const { name, url } of page.authors) {
      const slug = slugOf(name);
      const author = authors.get(slug) ?? { name, slug, pages: [] };
      author.url ??= url;
      if (author.pages.at(-1) !== page) author.pages.push(page);
      authors.set(slug, author);
    }
  }
  return [...authors.values()].sort((a, b) => (a.slug < b.slug ? -1 : 1));
}
