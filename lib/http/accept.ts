// This module also runs in a CloudFront Function, which has no destructuring, spread or for-of.

/** The forms in which every page is published. */
export const variants = ['html', 'markdown', 'json'] as const;
export type Variant = (typeof variants)[number];

/** The media types that ask for each variant by name. */
export const namedTypes: Readonly<Record<Variant, readonly [string, ...string[]]>> = {
  html: ['text/html'],
  markdown: ['text/markdown', 'text/x-markdown'],
  json: ['application/json'],
};

/** Markdown is readable as plain text, so it serves a client that takes nothing richer. */
export const plainText = 'text/plain';

interface Range {
  type: string;
  q: number;
  position: number;
}

/**
 * The negotiation rule. `undefined` means that nothing on offer is acceptable.
 *
 * 1. Markdown, if it is named with q > 0 and beats HTML's q, or ties and `text/html` is not named before it.
 * 2. Else HTML, if it is acceptable: named, by wildcard, or the header is missing or unreadable.
 * 3. Else Markdown, if it or plain text is acceptable; else JSON, if it is acceptable.
 */
export function negotiate(accept: string | null | undefined): Variant | undefined {
  const ranges = parseAccept(accept ?? '');
  if (ranges.length === 0) return 'html';

  const markdown = named(ranges, namedTypes.markdown);
  const html = named(ranges, namedTypes.html);
  const htmlQuality = quality(ranges, namedTypes.html);
  if (markdown && markdown.q > 0) {
    const htmlFirst = html !== undefined && html.position < markdown.position;
    if (markdown.q > htmlQuality || (markdown.q === htmlQuality && !htmlFirst)) return 'markdown';
  }
  if (htmlQuality > 0) return 'html';
  if (quality(ranges, namedTypes.markdown) > 0 || quality(ranges, [plainText]) > 0) return 'markdown';
  return quality(ranges, namedTypes.json) > 0 ? 'json' : undefined;
}

const mediaRange = /^[\w!#$%&'*+.^`|~-]+\/[\w!#$%&'*+.^`|~-]+$/;

/** RFC 9110 §12.5.1. What cannot be read is skipped: a range altogether, a weight in favour of 1. */
function parseAccept(header: string): Range[] {
  const ranges: Range[] = [];
  // A quoted parameter may hold commas and semicolons, and none matters here.
  const unquoted = header.toLowerCase().replace(/"(?:[^"\\]|\\.?)*(?:"|$)/g, '');
  unquoted.split(',').forEach((part) => {
    const fields = part.split(';').map((text) => text.trim());
    const type = fields.shift() ?? '';
    if (!mediaRange.test(type)) return;
    const weight = fields.map((text) => /^q ?= ?(\d+(?:\.\d*)?|\.\d+)$/.exec(text)?.[1]).find(Boolean);
    ranges.push({ type, q: Math.min(1, Number(weight ?? 1)), position: ranges.length });
  });
  return ranges;
}

/** The strongest range that names one of `types`; the earliest among equals. */
function named(ranges: readonly Range[], types: readonly string[]): Range | undefined {
  return ranges.reduce<Range | undefined>(
    (best, range) => (types.includes(range.type) && range.q > (best?.q ?? -1) ? range : best),
    undefined,
  );
}

/** The most specific range decides: the name, then `text/*`, then anything. */
function quality(ranges: readonly Range[], types: readonly [string, ...string[]]): number {
  return (named(ranges, types) ?? named(ranges, [wildcardOf(types[0])]) ?? named(ranges, ['*/*']))?.q ?? 0;
}

export function wildcardOf(type: string): string {
  return `${type.slice(0, type.indexOf('/'))}/*`;
}
