import { fileUrl, pageUrl, variantUrl } from '../http/urls.ts';
import { lastChangeOf, type NavItem, type Page } from '../site/model.ts';
import type { Site } from '../site/site.ts';
import { chunk } from './chunk.ts';
import { escapeMarkdown, linkLine } from './escape.ts';
import type { GeneratedFile } from './publication.ts';

/** The limit of the sitemaps.org protocol. */
const urlsPerSitemap = 50_000;

export function sitemapFiles(site: Site): GeneratedFile[] {
  const { scheme } = site.index;
  const url = (name: string): string => fileUrl(scheme, site.generated(name));
  const others = [
    { name: 'sitemap.md', render: () => markdownSitemap(site) },
    { name: 'robots.txt', render: () => `User-agent: *\nAllow: /\n\nSitemap: ${url('sitemap.xml')}\n` },
  ];
  const { pages } = site.whole;
  if (pages.length <= urlsPerSitemap) return [{ name: 'sitemap.xml', render: () => urlSet(site, pages) }, ...others];

  const parts = chunk(pages, urlsPerSitemap).map((part, index) => ({
    name: `sitemap-${index + 1}.xml`,
    render: () => urlSet(site, part),
  }));
  const entries = parts.map(({ name }) => `<sitemap><loc>${url(name)}</loc></sitemap>`);
  return [{ name: 'sitemap.xml', render: () => xml('sitemapindex', entries) }, ...parts, ...others];
}

/** URLs need no escaping here: all but their unreserved characters are percent-encoded. */
function urlSet(site: Site, pages: readonly Page[]): string {
  const entries = pages.map((page) => {
    const changed = page.updated ?? page.committed ?? lastChangeOf(page);
    return `<url><loc>${pageUrl(site.index.scheme, page.path)}</loc>${changed ? `<lastmod>${changed}</lastmod>` : ''}</url>`;
  });
  return xml('urlset', entries);
}

function xml(root: string, entries: readonly string[]): string {
  const open = `<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', open, ...entries, `</${root}>\n`].join('\n');
}

function markdownSitemap(site: Site): string {
  const { scheme, navigation, title } = site.index;
  const lines = (item: NavItem, indent: string): string[] => {
    const name = site.page(item.path)?.title ?? item.title;
    const line = item.linked
      ? linkLine(name, variantUrl(scheme, item.path, 'markdown'))
      : `- ${escapeMarkdown(item.title)}`;
    return [indent + line, ...item.children.flatMap((child) => lines(child, item === navigation ? '' : `${indent}  `))];
  };
  return `# ${escapeMarkdown(title)}: all pages\n\n${lines(navigation, '').join('\n')}\n`;
}
