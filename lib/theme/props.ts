import type { Page } from '../site/model.ts';
import type { Site } from '../site/site.ts';
import type { ThemeAssets } from './assets.ts';

export interface FeedLink {
  type: string;
  title: string;
  href: string;
}

export interface PageProps {
  site: Site;
  theme: ThemeAssets;
  page: Page;
  /** Rendered HTML, which is safe to insert. */
  body: { titleHtml: string; html: string };
  feeds: readonly FeedLink[];
}
