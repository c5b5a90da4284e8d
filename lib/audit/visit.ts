import { randomBytes } from 'node:crypto';
import type { HeaderFields } from '../http/headers.ts';
import type { Client } from './client.ts';
import { type Exchange, locationOf, resolve, variantOf } from './exchange.ts';
import { AuditStopped, type Fault } from './findings.ts';
import { declaredLinks } from './links.ts';

export const asBrowser: HeaderFields = { Accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' };
export const asAgent: HeaderFields = { Accept: 'text/markdown' };

/** What the checks share. */
export interface Visit {
  client: Client;
  /** The page that was named, as a browser gets it. */
  start: Exchange;
  found(fault: Fault, ...evidence: Exchange[]): void;
  /** Those of these links that lead into the site, each once. */
  own(hrefs: readonly string[], from: Exchange): URL[];
}

/** A name that no site has, and no cache has seen. */
export function unseenName(): string {
  return `trifold-audit-${randomBytes(6).toString('hex')}`;
}

function isLoopback({ hostname }: URL): boolean {
  return /^(?:(?:.*\.)?localhost|127(?:\.\d+){3}|\[::1\])$/.test(hostname);
}

export async function beginVisit(client: Client, url: URL, found: Visit['found']): Promise<Visit> {
  const start = await client.get(url, asBrowser);
  requirePage(start, client.origin);

  const canonical = declaredLinks(start).find(({ rels }) => rels.includes('canonical'));
  const named = (canonical && resolve(canonical.href, start.url)) ?? url;
  if (named.origin !== url.origin) found(isLoopback(named) && !isLoopback(url) ? 'local-links' : 'other-origin', start);

  const own: Visit['own'] = (hrefs, from) => {
    const urls = hrefs.flatMap((href) => resolve(href, from.url) ?? []);
    const targets = urls
      .filter(({ origin }) => origin === url.origin || origin === named.origin)
      .map(({ pathname, search }) => pathname + search);
    return [...new Set(targets)].map((target) => new URL(url.origin + target));
  };
  return { client, start, found, own };
}

function requirePage(start: Exchange, origin: string): void {
  const elsewhere = locationOf(start);
  if (elsewhere && elsewhere.origin !== origin) {
    const message = 'The URL redirects to another origin, and an audit asks only the one that it was given.';
    throw new AuditStopped('redirects-elsewhere', message, `If that site is yours, audit ${elsewhere.href}.`, start);
  }
  if (start.status === 200 && variantOf(start) === 'html') return;
  if (start.status === 200 && variantOf(start) === 'markdown' && !/\.md$/.test(start.url.pathname)) {
    const hint = 'A cache may have kept an agent\'s answer: make it honour "Vary: Accept", then purge it.';
    throw new AuditStopped('mixed-variants', 'A browser gets Markdown.', hint, start);
  }
  let hint = "Name one of the site's pages, with its base path.";
  if (elsewhere) hint = 'Its redirects go round in a circle, or are too many. Look for two rules that undo each other.';
  if (start.status === 401 || start.status === 403) {
    hint = 'Let the "trifold-audit" user agent through. For Basic authentication, give https://name:password@host/.';
  }
  if (start.status >= 500) hint = "Look in the server's error log.";
  throw new AuditStopped('no-page', 'A browser gets no HTML page from this URL.', hint, start);
}
