import type { Api } from '../formats/api/schemas.ts';
import { encodePath } from '../http/urls.ts';
import { sectionText } from './indexed-page.ts';
import type { Query } from './query.ts';
import type { Hit } from './ranking.ts';
import { placedWordsIn } from './terms.ts';

const excerptLength = 280;
/** How much an excerpt shows before its first match. */
const leadIn = 60;
/** How far into a section matches are looked for. */
const [longestRead, mostMatches] = [20_000, 100];

export function resultFor({ page, section }: Hit, query: Query): Api['SearchResult'] {
  const { id, heading, trail } = section;
  const { prose, code } = sectionText(page, section);
  const { path, title, description, url, markdownUrl } = page.listed;
  const terms = new Map(query.terms.map(({ term, worth }) => [term, worth]));
  const texts = [prose, id === null ? description : '', code].filter(Boolean);
  // Prose reads best, so the rest must match much better to be shown.
  const [best] = texts
    .map((text, at) => ({ text, ...bestWindow(text, terms, at === 0 ? 2 : 1) }))
    .sort((a, b) => b.score - a.score);
  return {
    path,
    title,
    id,
    heading,
    trail,
    url: id === null ? url : `${url}#${encodePath(id)}`,
    pageUrl: url,
    markdownUrl,
    excerpt: best ? cut(best.text, best.start) : description && cut(description, 0),
  };
}

/** Where the stretch with the most different terms starts. */
function bestWindow(text: string, terms: ReadonlyMap<string, number>, bias: number): { start: number; score: number } {
  const matches: { term: string; at: number }[] = [];
  for (const { word, written, index } of placedWordsIn(text.slice(0, longestRead))) {
    for (const term of word.parts.length > 0 ? word.terms.concat(word.parts) : word.terms) {
      if (terms.has(term)) matches.push({ term, at: index + Math.max(0, written.indexOf(term)) });
    }
    if (matches.length >= mostMatches) break;
  }
  let best = { start: 0, score: 0 };
  for (const { at } of [{ at: 0 }, ...matches]) {
    const start = Math.max(0, at - leadIn);
    const inside = matches.filter((match) => match.at >= start && match.at < start + excerptLength - 20);
    const score =
      bias * [...new Set(inside.map(({ term }) => term))].reduce((sum, term) => sum + (terms.get(term) ?? 0), 0);
    if (score > best.score) best = { start, score };
  }
  return best;
}

function cut(text: string, start: number): string {
  let excerpt = text.slice(start, start + excerptLength);
  if (start > 0) excerpt = `…${excerpt.replace(/^[!-~]{0,20} /, '')}`;
  if (start + excerptLength < text.length) excerpt = `${excerpt.replace(/ [!-~]{0,20}$/, '')}…`;
  // A cut may have parted a surrogate pair.
  return excerpt.replace(/\p{Surrogate}/gu, '');
}

export function resultsMarkdown({ query, items, totalItems, next }: Api['SearchResults']): string {
  const entries = items.map(({ heading, trail, id, markdownUrl, excerpt }) => {
    const target = id === null ? markdownUrl : `${markdownUrl}#${encodePath(id)}`;
    return `- [${literal([...trail, heading].join(' › '))}](${target})${excerpt && `: ${literal(excerpt)}`}`;
  });
  const summary = totalItems === 0 ? 'Nothing matches.' : `${items.length} of ${totalItems}, the best first.`;
  const blocks = [`# Search: ${literal(query)}`, summary, entries.join('\n'), next && `[More results](${next})`];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

/** Text that stays text within a line of Markdown. */
export function literal(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[\\`*_[\]<~]|&(?=#?\w+;)|#(?=#* ?$)/g, '\\$&');
}
