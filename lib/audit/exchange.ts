import type { IncomingHttpHeaders } from 'node:http';
import { namedTypes, type Variant, variants } from '../http/accept.ts';
import type { HeaderFields } from '../http/headers.ts';

/** One request, and the answer to it. */
export interface Exchange {
  url: URL;
  /** The headers that the check chose to send. */
  sent: HeaderFields;
  status: number;
  headers: IncomingHttpHeaders;
  /** The start of the body. */
  text: string;
}

export function headerOf({ headers }: Exchange, name: string): string {
  return [headers[name] ?? []].flat().join(', ');
}

export function typeOf(exchange: Exchange): string {
  return headerOf(exchange, 'content-type').replace(/;.*/s, '').trim().toLowerCase();
}

/** Which variant an answer says it is. */
export function variantOf(exchange: Exchange): Variant | undefined {
  return variants.find((variant) => namedTypes[variant].includes(typeOf(exchange)));
}

export function hasHtmlBody({ text }: Exchange): boolean {
  return /^\s*<(?:!doctype html|html[\s>])/i.test(text);
}

export function variesByAccept(exchange: Exchange): boolean {
  const fields = headerOf(exchange, 'vary').toLowerCase().split(',');
  return fields.some((field) => ['accept', '*'].includes(field.trim()));
}

export function saysUtf8(exchange: Exchange): boolean {
  return /;\s*charset="?utf-?8\b/i.test(headerOf(exchange, 'content-type'));
}

/** Where a redirect leads. */
export function locationOf(exchange: Exchange): URL | undefined {
  const location = headerOf(exchange, 'location');
  const isRedirect = [301, 302, 303, 307, 308].includes(exchange.status) && location !== '';
  return isRedirect ? resolve(location, exchange.url) : undefined;
}

/** An HTTP URL without its fragment and credentials, or nothing. */
export function resolve(href: string, base?: URL): URL | undefined {
  const url = URL.canParse(href, base?.href) ? new URL(href, base) : undefined;
  return url && /^https?:$/.test(url.protocol)
    ? Object.assign(url, { hash: '', username: '', password: '' })
    : undefined;
}
