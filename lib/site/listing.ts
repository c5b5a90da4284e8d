import type { List, ListItem, PhrasingContent, Root, RootContent } from 'mdast';
import { fileHref, pageHref } from '../http/urls.ts';
import { text } from '../markdown/nodes.ts';
import { shorten } from '../markdown/plain-text.ts';
import { type NavItem, notFoundPath, type Page } from './model.ts';
import { navigationWindow } from './navigation.ts';
import type { Site } from './site.ts';

/** The content of a page that has no source file. */
export function generatedTree(site: Site, page: Page): Root {
  const title: RootContent = { type: 'heading', depth: 1, children: [text(page.title)] };
  const content = page.path === notFoundPath ? [directions(site)] : listOf(site, childrenOf(site, page));
  return { type: 'root', children: [title, ...content] };
}

/** A folder's own page lists the folder too, if it says nothing else or the navigation cannot show it all. */
export function withListing(site: Site, page: Page, tree: Root): Root {
  const children = childrenOf(site, page);
  const isBlank = tree.children.length === 1;
  if (!isBlank && children.length <= navigationWindow) return tree;
  const rule: RootContent[] = isBlank ? [] : [{ type: 'thematicBreak' }];
  return { ...tree, children: [...tree.children, ...rule, ...listOf(site, children)] };
}

function childrenOf(site: Site, page: Page): NavItem[] {
  const item = site.trail(page).at(-1);
  return item?.path === page.path ? item.children : [];
}

function listOf(site: Site, items: readonly NavItem[]): List[] {
  const entries = (list: readonly NavItem[]): ListItem[] =>
    list.flatMap((item): ListItem[] => {
      const page = item.linked ? site.page(item.path) : undefined;
      if (!page) return entries(item.children);
      const children = [link(pageHref(site.index.scheme, page.path), page.title)];
      if (page.date) children.push(text(` (${page.date.slice(0, 10)})`));
      if (page.description) children.push(text(`: ${shorten(page.description, 160)}`));
      return [{ type: 'listItem', spread: false, children: [{ type: 'paragraph', children }] }];
    });
  return items.length > 0 ? [{ type: 'list', spread: false, children: entries(items) }] : [];
}

function directions(site: Site): RootContent {
  const { scheme } = site.index;
  return {
    type: 'paragraph',
    children: [
      text('There is no page at this address. Start from the '),
      link(pageHref(scheme, '/'), 'home page'),
      text(', or find the page in the '),
      link(fileHref(scheme, site.generated('sitemap.md')), 'list of all pages'),
      text('.'),
    ],
  };
}

function link(url: string, label: string): PhrasingContent {
  return { type: 'link', url, children: [text(label)] };
}
