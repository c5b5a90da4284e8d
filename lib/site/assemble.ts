import path from 'node:path';
import type { Config } from '../config/schema.ts';
import { themeSettingsSchema } from '../config/theme.ts';
import type { Report } from '../diagnostics/diagnostic.ts';
import type { UrlScheme } from '../http/urls.ts';
import { readName } from '../source/file-name.ts';
import type { History } from '../source/history.ts';
import { oneLine } from '../source/metadata.ts';
import { archivePages } from './archives.ts';
import type { Entry } from './entry.ts';
import { notFoundPath } from './model.ts';
import { buildNavigation } from './navigation.ts';
import { claimPaths, collectPages } from './pages.ts';
import { collectMoves, toRedirects } from './redirects.ts';
import { Site } from './site.ts';

export interface SiteParts {
  config: Config;
  scheme: UrlScheme;
  rootTitle: string;
  entries: readonly Entry[];
  history: History;
}

export interface AssembledSite {
  site: Site;
  /** The entries that are published, by path. */
  published: ReadonlyMap<string, Entry>;
  moves: ReadonlyMap<string, string>;
}

/** The title of a site whose config and home page give none. */
export function rootTitleOf(root: string, config: Config): string {
  const name = path.basename(root);
  return oneLine(config.title ?? '') || (/^(?:content|pages|src|)$/i.test(name) ? 'Home' : readName(name).title);
}

export function assembleSite(
  { config, scheme, rootTitle, entries, history }: SiteParts,
  report: Report,
): AssembledSite {
  const published = claimPaths(
    entries.filter(({ metadata }) => !metadata.draft),
    report,
  );
  const pages = collectPages(published, history, rootTitle);
  const moves = collectMoves(published.values(), pages, scheme, report);
  const home = pages.find((page) => page.path === '/' && !page.unlisted);

  const notFound = published.get(notFoundPath);
  if (notFound) {
    const message = 'This page answers unknown URLs in place of the generated 404 page, and is unlisted.';
    report({ severity: 'notice', code: 'custom-404', file: notFound.source.file, message });
  }

  const written = new Site({
    title: config.title === undefined ? (home?.title ?? rootTitle) : rootTitle,
    description: oneLine(config.description ?? home?.description ?? ''),
    language: config.language,
    scheme,
    feedLimit: config.feedLimit,
    settings: themeSettingsSchema.parse(config),
    pages,
    navigation: buildNavigation(pages, config.sidebar),
    redirects: toRedirects(moves, scheme),
  });
  const site = new Site({ ...written.index, pages: [...pages, ...archivePages(written, moves.keys())] });
  return { site, published, moves };
}
