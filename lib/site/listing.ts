import type { List, ListItem, PhrasingContent, Root, RootContent } from 'mdast';
import { fileHref, pageHref } from '../http/urls.ts';
import { text } from '../markdown/nodes.ts';
import { shorten } from '../markdown/plain-text.ts';
import { numberedPath, type PostList, postListOf } from './archives.ts';
import { fill } from './interface-text.ts';
import { type NavItem, notFoundPath, type Page } from './model.ts';
import { navigationWindow } from './navigation.ts';
import type { Site } from './site.ts';

/* A listing is plain Markdown, so every format has it. Its `data` lets the theme lay it out. */
declare module 'mdast' {
  interface ListData {
    listing?: { kind: 'pages' | 'posts'; paths: string[] } | { kind: 'terms' };
  }
  interface ParagraphData {
    pager?: Omit<PostList, 'posts'>;
  }
}

/** The content of a page that has no source file. */
export function generatedTree(site: Site, page: Page): Root {
  const title: RootContent = { type: 'heading', depth: 1, children: [text(page.title)] };
  return { type: 'root', children: [title, ...generatedContent(site, page)] };
}

/** A folder's own page lists the folder too, if it is a blog, says nothing else, or has more than the navigation shows. */
export function withListing(site: Site, page: Page, tree: Root): Root {
  const isBlank = tree.children.length === 1;
  if (!isBlank && !site.blogs.has(page.path) && childrenOf(site, page).length <= navigationWindow) return tree;
  const rule: RootContent[] = isBlank ? [] : [{ type: 'thematicBreak' }];
  return { ...tree, children: [...tree.children, ...rule, ...listingOf(site, page)] };
}

export function summaryOf(page: Page): string {
  return shorten(page.description, 160);
}

function generatedContent(site: Site, page: Page): RootContent[] {
  if (page.path === notFoundPath) {
    const starts = listed(site, site.index.navigation.children).filter(({ date }) => !date);
    return [directions(site), ...listOf(site, 'pages', starts.slice(0, 6))];
  }
  const kind = page.archive?.kind;
  if (kind === 'tags')
    return [
      termsOf(
        site,
        kind,
        site.tags.map(({ tag, pages }) => ({ ...tag, pages })),
      ),
    ];
  return kind === 'authors' ? [termsOf(site, kind, site.authors)] : listingOf(site, page);
}

function listingOf(site: Site, page: Page): RootContent[] {
  const children = childrenOf(site, page);
  const list = postListOf(site, page);
  if (!list) return listOf(site, 'pages', listed(site, children));
  const posts = new Set(site.blogs.get(page.path));
  const others = listed(site, children).filter((other) => !posts.has(other) && !site.blogs.has(other.path));
  return [...listOf(site, 'posts', list.posts), ...pagerOf(site, list), ...listOf(site, 'pages', others)];
}

function childrenOf(site: Site, page: Page): NavItem[] {
  const item = site.trail(page).at(-1);
  return item?.path === page.path ? item.children : [];
}

/** A folder whose own page is unlisted is stood for by what it holds. */
function listed(site: Site, items: readonly NavItem[]): Page[] {
  return items.flatMap((item) => (item.linked ? (site.page(item.path) ?? []) : listed(site, item.children)));
}

function listOf(site: Site, kind: 'pages' | 'posts', pages: readonly Page[]): List[] {
  const children = pages.map((page) => {
    const words = [link(pageHref(site.index.scheme, page.path), page.title)];
    if (page.date) words.push(text(` (${page.date.slice(0, 10)})`));
    if (page.description) words.push(text(`: ${summaryOf(page)}`));
    return item(words);
  });
  const listing = { kind, paths: pages.map(({ path }) => path) };
  return pages.length > 0 ? [{ type: 'list', spread: false, children, data: { listing } }] : [];
}

function termsOf(site: Site, root: 'tags' | 'authors', terms: Site['authors']): List {
  const children = terms.map(({ name, slug, pages }) => {
    const href = site.termHref(root, slug);
    return item([href ? link(href, name) : text(name), text(` (${pages.length})`)]);
  });
  return { type: 'list', spread: false, children, data: { listing: { kind: 'terms' } } };
}

function pagerOf(site: Site, { first, number, count }: PostList): RootContent[] {
  if (count === 1) return [];
  const to = (other: number, label: string): PhrasingContent[] =>
    other < 1 || other > count
      ? []
      : [text(' · '), link(pageHref(site.index.scheme, numberedPath(first, other)), label)];
  const place = text(fill(site.text.pageOf, { number, count }));
  const children = [place, ...to(number - 1, site.text.newer), ...to(number + 1, site.text.older)];
  return [{ type: 'paragraph', children, data: { pager: { first, number, count } } }];
}

function directions(site: Site): RootContent {
  const { scheme } = site.index;
  const links = new Map([
    ['{home}', link(pageHref(scheme, '/'), site.text.homePage)],
    ['{list}', link(fileHref(scheme, site.generated('sitemap.md')), site.text.listOfPages)],
  ]);
  const children = site.text.notFoundHelp.split(/(\{\w+\})/).map((part) => links.get(part) ?? text(part));
  return { type: 'paragraph', children };
}

function item(children: PhrasingContent[]): ListItem {
  return { type: 'listItem', spread: false, children: [{ type: 'paragraph', children }] };
}

function link(url: string, label: string): PhrasingContent {
  return { type: 'link', url, children: [text(label)] };
}
