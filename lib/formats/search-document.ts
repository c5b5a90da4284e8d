import { codeSpans } from '../markdown/code-spans.ts';
import type { Page } from '../site/model.ts';
import type { Site } from '../site/site.ts';
import { crumbsOf } from '../theme/breadcrumbs.ts';
import { spaceWords } from '../theme/word-breaks.ts';
import type { Body } from './body/model.ts';
import { escapeMarkup } from './escape.ts';

/** A tag, or the text between two. The HTML is our own, so its attributes are in double quotes. */
const tokens = /<(?:"[^"]*"|[^">])*>|[^<]+/g;

/** What the search index is made from: a page's own content, with nothing of the site around it. */
export function searchDocument(site: Site, page: Page, body: Body): string {
  const trail = crumbsOf(site, page).map(({ title }) => title);
  const lead = page.hasLead
    ? `<p data-pagefind-weight="2">${escapeMarkup(codeSpans(page.description).join(''))}</p>`
    : '';
  // The colours of code are most of a page's tags, and would only slow the indexer.
  const html = body.html.replace(/<span class="\w">([^<]*)<\/span>/g, '$1');
  const content = `<h1>${escapeMarkup(page.title)}</h1>${lead}${html}`.replace(tokens, (token) => {
    if (!token.startsWith('<')) return spaceWords(token);
    if (token.startsWith('<pre')) return '<pre data-pagefind-weight="0.4">';
    // A listing only repeats other pages.
    return /^<ul class="(?:posts|cards listing)"/.test(token) ? '<ul data-pagefind-ignore>' : token;
  });
  const meta = `<meta data-pagefind-meta="trail[content]" content="${escapeMarkup(trail.join(' › ')).replaceAll('"', '&quot;')}">`;
  return `<html><head>${meta}</head><body>${content}</body></html>`;
}
