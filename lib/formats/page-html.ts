import { createElement } from 'react';
import type { Page } from '../site/model.ts';
import { Layout } from '../theme/layout.tsx';
import { feedLinks } from './feed-links.ts';
import type { Publication } from './publication.ts';

export async function pageHtml(publication: Publication, page: Page): Promise<string> {
  // Next refuses a static import of this in a route handler.
  const { renderToStaticMarkup } = await import('react-dom/server');
  const { site, theme } = publication;
  const props = { site, theme, page, body: publication.body(page), feeds: feedLinks(site, page) };
  return `<!doctype html>\n${renderToStaticMarkup(createElement(Layout, props))}\n`;
}
