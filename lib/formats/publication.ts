import type { Page } from '../site/model.ts';
import type { Site } from '../site/site.ts';
import type { ThemeAssets } from '../theme/assets.ts';
import type { Body } from './body/model.ts';

/** All that a format may read. Bodies are fetched one at a time, so a large site need not fit in memory. */
export interface Publication {
  site: Site;
  theme: ThemeAssets;
  body(page: Page): Body;
  /** Changes when, and only when, the page's JSON does. */
  hash(page: Page): string;
}

export type Rendered = string | Uint8Array<ArrayBuffer>;
export type Render = (publication: Publication) => Rendered | Promise<Rendered>;

/** A file that belongs to no single page. */
export interface GeneratedFile {
  /** The name it has unless a page needs that name. */
  name: string;
  render: Render;
  /** For a file that is slow to make: all that it is made from besides the theme, so that a rebuild can keep it. */
  inputs?: unknown;
}
