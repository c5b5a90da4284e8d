import { negotiate } from '../http/accept.ts';
import { type Exchange, hasHtmlBody, headerOf, saysUtf8, variantOf, variesByAccept } from './exchange.ts';
import { declaredLinks } from './links.ts';
import { asAgent, asBrowser, unseenName, type Visit } from './visit.ts';

/** Both variants of one page. */
export interface Pair {
  html: Exchange;
  markdown: Exchange;
}

/**
 * Headers that real clients send, and that only one variant suits, by HTTP's rule and by Trifold's. The first few
 * are tried on every page.
 */
const acceptHeaders = [
  'text/markdown, text/html, */*',
  'text/markdown;q=0.5, text/html',
  '*/*',
  undefined,
  'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8',
  'application/json, text/plain, */*',
  'text/html;q=1.0, text/plain;q=0.8, text/markdown;q=0.7, */*;q=0.1',
  'text/html, text/markdown;q=0',
  'text/markdown-extra, text/html',
  'text/markdown, text/html;q=0.9, application/xml;q=0.8, */*;q=0.7',
  'text/markdown;q=1.0, text/x-markdown;q=0.9, text/plain;q=0.8, text/html;q=0.7, */*;q=0.1',
  'text/html;q=0.5, text/markdown',
  'text/markdown; charset=utf-8',
  'TEXT/Markdown',
];
const triedOnEvery = 3;

/** The same page under a key that no cache holds yet, so that a faulty cache is not poisoned for real visitors. */
function uncached(url: URL): URL {
  const fresh = new URL(url);
  fresh.searchParams.set(unseenName(), '1');
  return fresh;
}

/**
 * Asks for each page as an agent and then as a browser, and the other way round. Gives the pairs of the pages that
 * negotiate, and whether a cache mixed them.
 */
export async function takeTurns(
  { client, found }: Visit,
  pages: readonly Exchange[],
): Promise<{ pairs: Pair[]; isMixed: boolean }> {
  const pairs: Pair[] = [];
  let isMixed = false;
  for (const page of pages) {
    const [first, second] = [uncached(page.url), uncached(page.url)];
    const agentFirst = await client.get(first, asAgent);
    const browserSecond = await client.get(first, asBrowser);
    const browserFirst = await client.get(second, asBrowser);
    const agentSecond = await client.get(second, asAgent);

    const mixedUp = [
      variantOf(browserSecond) === 'markdown' && [agentFirst, browserSecond],
      variantOf(agentFirst) === 'markdown' && variantOf(agentSecond) === 'html' && [browserFirst, agentSecond],
      // A cache that ignores the query string holds what the very first request got.
      variantOf(agentFirst) === 'html' && isFromCache(agentFirst) && variesByAccept(agentFirst) && [page, agentFirst],
    ].find(Array.isArray);
    if (mixedUp) found('mixed-variants', ...mixedUp);
    else pairs.push({ html: browserFirst, markdown: agentFirst });
    isMixed ||= mixedUp !== undefined;
  }
  return { pairs, isMixed };
}

function isFromCache(exchange: Exchange): boolean {
  const states = ['x-cache', 'cf-cache-status', 'cache-status'].map((name) => headerOf(exchange, name));
  return Number(headerOf(exchange, 'age')) > 0 || states.some((state) => /\bhit\b/i.test(state));
}

/** Gives the pairs in which the agent did get Markdown. */
export function checkMarkdown({ found }: Visit, pairs: readonly Pair[]): Pair[] {
  return pairs.filter(({ markdown }) => {
    const isHtml = hasHtmlBody(markdown);
    if (markdown.status !== 200 || variantOf(markdown) === 'html') found('no-negotiation', markdown);
    else if (isHtml || variantOf(markdown) !== 'markdown') found('wrong-type', markdown);
    else return true;
    return false;
  });
}

export async function checkAccept({ client, found }: Visit, pairs: readonly Pair[]): Promise<void> {
  for (const [index, { html }] of pairs.entries()) {
    for (const accept of index === 0 ? acceptHeaders : acceptHeaders.slice(0, triedOnEvery)) {
      const answer = await client.get(html.url, accept === undefined ? {} : { Accept: accept });
      if (answer.status === 200 && variantOf(answer) === negotiate(accept)) continue;
      const isSubstring = variantOf(answer) === 'markdown' && accept?.includes('text/markdown');
      found(isSubstring ? 'substring-matching' : 'wrong-variant', answer);
    }
  }
}

export function checkVary({ found }: Visit, pairs: readonly Pair[]): void {
  for (const answer of pairs.flatMap(({ html, markdown }) => [markdown, html])) {
    if (!variesByAccept(answer)) found('no-vary', answer);
  }
}

export async function checkETags({ client, found }: Visit, pairs: readonly Pair[]): Promise<void> {
  const tagOf = (answer: Exchange): string => headerOf(answer, 'etag').replace(/^W\//, '');
  for (const [index, { html, markdown }] of pairs.entries()) {
    const ifNot = (held: Exchange): Promise<Exchange> =>
      client.get(markdown.url, { ...asAgent, 'If-None-Match': headerOf(held, 'etag') });
    if (tagOf(html) !== '' && tagOf(html) === tagOf(markdown)) found('shared-etag', html, markdown);
    else if (index > 0) continue;
    else if (tagOf(markdown) === '') found('no-revalidation', markdown);
    else {
      const same = await ifNot(markdown);
      if (same.status !== 304) found('no-revalidation', same);
      const other = tagOf(html) === '' ? undefined : await ifNot(html);
      if (other?.status === 304) found('shared-etag', html, other);
    }
  }
}

export function checkCharsets({ found }: Visit, pages: readonly Exchange[], pairs: readonly Pair[]): void {
  // HTML can say it for itself, in its first 1,024 bytes. Markdown cannot.
  const hasMeta = ({ text }: Exchange): boolean => /charset=["']?utf-8/i.test(text.slice(0, 1024));
  for (const page of pages) if (!saysUtf8(page) && !hasMeta(page)) found('no-charset', page);
  for (const { markdown } of pairs) if (!saysUtf8(markdown)) found('no-charset', markdown);
}

export function checkAlternates({ found }: Visit, pages: readonly Exchange[]): void {
  for (const page of pages) {
    const links = declaredLinks(page);
    if (!links.some(({ rels, type }) => rels.includes('alternate') && type === 'text/markdown'))
      found('no-alternate', page);
  }
}

export async function checkNotFound({ client, start, found }: Visit, negotiates: boolean): Promise<void> {
  const missing = (): URL => new URL(`${client.origin}${start.url.pathname.replace(/\/?$/, '/')}${unseenName()}`);
  const forBrowser = await client.get(missing(), asBrowser);
  const forAgent = await client.get(missing(), asAgent);
  const soft = [forBrowser, forAgent].filter(({ status }) => status !== 404 && status !== 410);
  for (const answer of soft) found('soft-404', answer);
  if (soft.length > 0 || !negotiates) return;
  if (variantOf(forAgent) !== 'markdown') return found('html-404', forAgent);
  for (const answer of [forAgent, forBrowser]) if (!variesByAccept(answer)) found('no-vary', answer);
}
