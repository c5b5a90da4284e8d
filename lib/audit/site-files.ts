import { feedTypes } from '../http/media-types.ts';
import { type Exchange, hasHtmlBody, locationOf, saysUtf8, typeOf, variantOf } from './exchange.ts';
import { anchorLinks, declaredLinks, elementTexts, feedLinks, markdownLinks, sample, sitemapsIn } from './links.ts';
import { asBrowser, type Visit } from './visit.ts';

const anything = { Accept: '*/*' };

/** Whether a listed URL answers. One that leads to another site is that site's affair. */
export function answers({ client, found }: Visit, exchange: Exchange): boolean {
  const elsewhere = locationOf(exchange);
  if (exchange.status !== 200 && (!elsewhere || elsewhere.origin === client.origin)) found('broken-link', exchange);
  return exchange.status === 200;
}

/** Looks below the start page, then in the folders nearest to the root. Gives the root's answer if none has it. */
async function nearest({ client, start }: Visit, name: string): Promise<Exchange> {
  const segments = start.url.pathname.split('/').filter(Boolean);
  const depths = new Set([segments.length, 2, 1].filter((depth) => depth > 0 && depth <= segments.length));
  for (const depth of depths) {
    const exchange = await client.get(new URL([client.origin, ...segments.slice(0, depth), name].join('/')), anything);
    if (isFile(exchange)) return exchange;
  }
  return client.get(new URL(`/${name}`, start.url), anything);
}

/** A site with soft 404s gives a page for any name. */
function isFile(exchange: Exchange): boolean {
  return exchange.status === 200 && !hasHtmlBody(exchange);
}

/** Gives the pages that the sitemap lists, or else those that the start page links to. */
export async function checkSitemap(visit: Visit): Promise<URL[]> {
  const { client, start, found, own } = visit;
  let sitemap = await nearest(visit, 'sitemap.xml');
  if (!isFile(sitemap)) {
    const robots = await nearest(visit, 'robots.txt');
    const [named] = isFile(robots) ? own(sitemapsIn(robots.text), robots) : [];
    if (named) sitemap = await client.get(named, anything);
  }
  const linked = (): URL[] => own(anchorLinks(start.text), start);
  if (!isFile(sitemap)) {
    found('no-sitemap', sitemap);
    return linked();
  }

  const [part] = /<sitemapindex[\s>]/.test(sitemap.text) ? own(elementTexts(sitemap.text, 'loc'), sitemap) : [];
  if (part) sitemap = await client.get(part, anything);
  // A sitemap may be a gzip file, which is left unread.
  if (!answers(visit, sitemap) || sitemap.url.pathname.endsWith('.gz')) return linked();
  if (!/<(?:urlset|sitemapindex)[\s>]/.test(sitemap.text)) found('malformed-file', sitemap);
  else if (!typeOf(sitemap).endsWith('xml')) found('wrong-type', sitemap);
  const listed = own(elementTexts(sitemap.text, 'loc'), sitemap);
  return listed.length > 0 ? listed : linked();
}

/** Gives the start page, and a few others of these, each as a browser gets it. */
export async function samplePages(visit: Visit, urls: readonly URL[]): Promise<Exchange[]> {
  const { client, start } = visit;
  // A URL that names a file need not negotiate.
  const others = urls.filter(({ href }) => href !== start.url.href && !href.endsWith('.html'));
  const below = others.filter(({ pathname }) => pathname.startsWith(start.url.pathname.replace(/\/?$/, '/')));
  const pages = [start];
  for (const url of sample(below.length > 0 ? below : others, 4)) {
    const page = await client.get(url, asBrowser);
    // A page that gives a browser Markdown is a page too, and the check of caches will say what is wrong with it.
    const isPage = variantOf(page) === 'html' || (variantOf(page) === 'markdown' && !url.pathname.endsWith('.md'));
    if (answers(visit, page) && isPage) pages.push(page);
  }
  return pages;
}

export async function checkLlmsFile(visit: Visit): Promise<void> {
  const { client, start, found, own } = visit;
  const described = declaredLinks(start).filter(
    ({ rels, href }) => rels.includes('describedby') && href.endsWith('.txt'),
  );
  const [named] = own(
    described.map(({ href }) => href),
    start,
  );
  const file = named ? await client.get(named, anything) : await nearest(visit, 'llms.txt');
  if (!isFile(file)) return found(named ? 'broken-link' : 'no-llms-txt', file);

  if (!/^\s*# /.test(file.text)) found('malformed-file', file);
  checkText(visit, file);
  for (const url of sample(own(markdownLinks(file.text), file), 6)) {
    const linked = await client.get(url, anything);
    if (answers(visit, linked) && /\.(?:md|txt)$/.test(linked.url.pathname)) checkText(visit, linked);
  }
}

function checkText({ found }: Visit, file: Exchange): void {
  if (hasHtmlBody(file)) found('broken-link', file);
  else if (variantOf(file) !== 'markdown' && typeOf(file) !== 'text/plain') found('wrong-type', file);
  else if (!saysUtf8(file)) found('no-charset', file);
}

/** Gives whether the pages name any feed. */
export async function checkFeeds(visit: Visit, pages: readonly Exchange[]): Promise<boolean> {
  const { client, found, own } = visit;
  const named = Object.values(feedTypes).flatMap((type) => {
    const ofType = (page: Exchange): string[] =>
      declaredLinks(page).flatMap((link) => (link.type === type && link.rels.includes('alternate') ? link.href : []));
    return pages.flatMap((page) => own(ofType(page), page)).slice(0, 1);
  });
  for (const url of named) {
    const feed = await client.get(url, anything);
    if (!answers(visit, feed)) continue;
    const links = feedLinks(feed.text);
    if (!links) found('malformed-file', feed);
    else if (!/(?:xml|json)$/.test(typeOf(feed))) found('wrong-type', feed);
    for (const link of sample(own(links ?? [], feed), 2)) answers(visit, await client.get(link, asBrowser));
  }
  return named.length > 0;
}
