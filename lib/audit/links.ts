import { parseEntities } from 'parse-entities';
import { z } from 'zod';
import { type Exchange, headerOf } from './exchange.ts';

/*
 * An audit needs only a sample of links, from a body that may be cut short or malformed. So these scan, and do not
 * parse. No pattern can run past the start of its own next match, which keeps their time linear.
 */

export interface Link {
  href: string;
  rels: string[];
  type: string;
}

function groupsOf(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map(([, group = '']) => group);
}

function linkOf(fields: string, href?: string): Link {
  const value = (name: string): string => {
    const [, ...forms] = new RegExp(`[\\s;]${name}=(?:"([^"]*)"|'([^']*)'|([^\\s;,]*))`, 'i').exec(fields) ?? [];
    return forms.find((form) => form !== undefined) ?? '';
  };
  return {
    href: href ?? parseEntities(value('href'), { attribute: true }),
    rels: value('rel').toLowerCase().split(/\s+/),
    type: value('type').toLowerCase(),
  };
}

function tagsOf(html: string, name: string): Link[] {
  return groupsOf(html, new RegExp(`<${name}(\\s[^<>]{0,2000})>`, 'gi')).map((fields) => linkOf(fields));
}

/** The links of the `Link` header, then of `<link>` elements. */
export function declaredLinks(exchange: Exchange): Link[] {
  const inHeader = [...headerOf(exchange, 'link').matchAll(/<([^<>]*)>([^<]*)/g)];
  return [...inHeader.map(([, href, fields = '']) => linkOf(fields, href)), ...tagsOf(exchange.text, 'link')];
}

export function anchorLinks(html: string): string[] {
  return tagsOf(html, 'a').map(({ href }) => href);
}

export function markdownLinks(markdown: string): string[] {
  return groupsOf(markdown, /\]\(([^()\s]+)[)\s]/g);
}

export function sitemapsIn(robots: string): string[] {
  return groupsOf(robots, /^sitemap:[ \t]*(\S+)/gim);
}

/** The text of each XML element with this name. */
export function elementTexts(xml: string, name: string): string[] {
  const texts = groupsOf(xml, new RegExp(`<${name}>((?:<!\\[CDATA\\[)?[^<]*)</${name}>`, 'g'));
  return texts.map((text) =>
    (text.startsWith('<') ? text.slice('<![CDATA['.length, -']]>'.length) : parseEntities(text)).trim(),
  );
}

const jsonFeed = z.object({ items: z.array(z.object({ url: z.string().optional() })) });

/** The links of a feed's entries, or nothing if it is no feed. */
export function feedLinks(text: string): string[] | undefined {
  if (text.trimStart().startsWith('{')) {
    if (!/"version"\s*:\s*"https:\\?\/\\?\/jsonfeed\.org/.test(text)) return undefined;
    try {
      return jsonFeed.parse(JSON.parse(text)).items.flatMap(({ url }) => url ?? []);
    } catch {
      // A feed that ends properly was not cut short, so it is malformed.
      return text.trimEnd().endsWith('}') ? undefined : [];
    }
  }
  const root = /<([a-z][\w:]*)/i.exec(text)?.[1];
  const entries = text.slice(Math.max(0, text.search(/<(?:item|entry)[\s>]/)));
  if (root === 'rss' || root === 'rdf:RDF') return elementTexts(entries, 'link');
  if (root !== 'feed') return undefined;
  return tagsOf(entries, 'link').flatMap(({ href, rels }) => (['', 'alternate'].includes(rels[0] ?? '') ? href : []));
}

/** At most `most` items, evenly from first to last, so that two audits of one site try the same. */
export function sample<T>(items: readonly T[], most: number): T[] {
  if (items.length <= most) return [...items];
  const chosen = new Set(
    Array.from({ length: most }, (_, index) => Math.round((index * (items.length - 1)) / Math.max(1, most - 1))),
  );
  return items.filter((_, index) => chosen.has(index));
}
