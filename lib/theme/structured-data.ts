import { pageUrl } from '../http/urls.ts';
import { lastChangeOf } from '../site/model.ts';
import { crumbsOf } from './breadcrumbs.ts';
import type { PageKind } from './place.ts';
import type { PageProps } from './props.ts';

/** The page's JSON-LD, safe to put in a `<script>`. */
export function structuredData({ site, page, image }: PageProps, kind: PageKind): string {
  const { scheme, title } = site.index;
  const { language } = (page.original ? site.main : site).index;
  const shared = {
    url: pageUrl(scheme, page.original ?? page.path),
    description: page.description || undefined,
    inLanguage: language,
  };
  const isArticle = page.source !== undefined && (kind === 'docs' || kind === 'post');
  const authors = page.authors.map(({ name, url }) => ({ '@type': 'Person', name, url }));
  const article = {
    '@type': kind === 'post' ? 'BlogPosting' : 'TechArticle',
    headline: page.title,
    image: image.url,
    datePublished: page.date,
    dateModified: lastChangeOf(page),
    author: authors.length > 0 ? authors : undefined,
  };
  const other = { '@type': kind === 'landing' ? 'WebPage' : 'CollectionPage', name: page.title };
  const own = page.path === site.home ? { '@type': 'WebSite', name: title } : isArticle ? article : other;
  const crumbs = [...crumbsOf(site, page), page].map((crumb, index) => ({
    '@type': 'ListItem',
    position: index + 1,
    name: crumb.title,
    item: pageUrl(scheme, crumb.path),
  }));
  const trail = crumbs.length > 1 ? [{ '@type': 'BreadcrumbList', itemListElement: crumbs }] : [];
  const data = { '@context': 'https://schema.org', '@graph': [{ ...own, ...shared }, ...trail] };
  return JSON.stringify(data).replaceAll('<', '\\u003c');
}
