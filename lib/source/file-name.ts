import { readDate } from './dates.ts';

export const configNames = ['ts', 'js', 'mjs', 'json'].map((extension) => `trifold.config.${extension}`);

const pageExtension = /\.(?:md|markdown|mdx)$/i;

export function isPageName(name: string): boolean {
  return pageExtension.test(name);
}

export function withoutPageExtension(name: string): string {
  return name.replace(pageExtension, '');
}

/** Whether a file of this name, less its extension, stands for its folder. */
export function isIndexName(stem: string): boolean {
  return /^(?:_?index|readme)$/i.test(stem);
}

export interface NameParts {
  /** The name as a segment of a URL path. */
  segment: string;
  /** The name as a title, for want of a better one. */
  title: string;
  order?: number;
  date?: string;
}

// Up to three digits, so that a year is no prefix; and not when more digits follow, as in a version.
const numberPrefix = /^(\d{1,3}|0\d+)(?:(?: *[-_.] *| +(?<=^0\d+ +))(?=[^\d\s._-])|(?<=^0\d+)[-_](?=\d))/;
const datePrefix = /^(\d{4}-\d{1,2}-\d{1,2})(?:[-_ ]+|$)/;

/**
 * Reads the name of a folder, or of a page less its extension. A number prefix leaves the URL.
 * A date prefix stays in it, because it is often all that tells two posts apart.
 */
export function readName(stem: string): NameParts {
  const [datePart = '', day = ''] = datePrefix.exec(stem) ?? [];
  const { date } = readDate(day);
  if (date) return { segment: toSegment(stem), title: toTitle(stem.slice(datePart.length)) || day, date };

  const [numberPart = '', number] = numberPrefix.exec(stem) ?? [];
  const rest = stem.slice(numberPart.length);
  return { segment: toSegment(rest), title: toTitle(rest) || stem, order: number ? Number(number) : undefined };
}

/** Any character can be percent-encoded, but servers refuse these in a path. */
export function toSegment(text: string): string {
  return text.replace(/[\p{Cc}\p{Surrogate}\\]/gu, '-');
}

function toTitle(text: string): string {
  const words = text.replace(/[-_\s\p{Cc}]+/gu, ' ').trim();
  // A name with capitals or dots of its own, like `useState` or `next.config`, is spelled that way on purpose.
  return /^\S*[\p{Lu}.]/u.test(words) ? words : words.replace(/^./u, (first) => first.toUpperCase());
}
