import type { Variant } from '../http/accept.ts';
import { type ExportManifest, exportFormat, manifestFile, type Redirect } from '../http/export-manifest.ts';
import { fileHref, notFoundFile, pageFiles } from '../http/urls.ts';
import { notFoundPath, type Page } from '../site/model.ts';
import type { Site } from '../site/site.ts';
import { apiFiles } from './api/files.ts';
import { apiFolder } from './api/openapi.ts';
import { pageJson, toJson } from './api/page-json.ts';
import { contentSecurityPolicy } from './content-security-policy.ts';
import { feedFiles } from './feeds.ts';
import { iconFiles } from './images/icons.tsx';
import { cardFiles } from './images/social-cards.tsx';
import { llmsFiles } from './llms.ts';
import { pageHtml } from './page-html.ts';
import { pageMarkdown } from './page-markdown.ts';
import type { GeneratedFile, Publication, Render } from './publication.ts';
import { sitemapFiles } from './sitemap.ts';

const pageFormats: Record<Variant, (publication: Publication, page: Page) => ReturnType<Render>> = {
  html: pageHtml,
  markdown: (publication, page) => pageMarkdown(publication.site, page, publication.body(page)),
  json: (publication, page) => toJson(pageJson(publication.site, page, publication.body(page), publication.hash(page))),
};

/** A new format is one more line here. */
const siteFormats: ((site: Site) => GeneratedFile[])[] = [
  feedFiles,
  sitemapFiles,
  llmsFiles,
  apiFiles,
  iconFiles,
  cardFiles,
  (site) => [{ name: manifestFile, render: () => toJson(exportManifest(site)) }],
];

export interface SiteFile {
  /** Its name in the export. */
  file: string;
  /** The name it would have if no page needed that. */
  wanted: string;
  render: Render;
  /** Set if the file is a variant of a page. */
  page?: Page;
  variant?: Variant;
}

/** Every file that is rendered for a site. Planning is cheap: nothing is rendered until it is asked for. */
export function planFiles(site: Site): SiteFile[] {
  const { pages, scheme } = site.index;
  const ofPages = pages.flatMap((page) => {
    const files = pageFiles(scheme, page.path);
    if (page.path === notFoundPath && scheme.trailingSlash) files.push({ file: notFoundFile('html'), variant: 'html' });
    return files.map(({ file, variant }): SiteFile => {
      return { file, wanted: file, page, variant, render: (publication) => pageFormats[variant](publication, page) };
    });
  });
  const generated = siteFormats.flatMap((format) => format(site));
  return [...ofPages, ...generated.map(({ name, render }) => ({ file: site.generated(name), wanted: name, render }))];
}

export function exportManifest(site: Site): ExportManifest {
  const { scheme, redirects } = site.index;
  // A folder cannot be a file as well, and the API's root is the first URL that anyone tries.
  const apiRoot: Redirect = { from: `/${apiFolder}`, to: fileHref(scheme, site.generated(`${apiFolder}/index.json`)) };
  const isFree = !site.page(apiRoot.from) && !redirects.some(({ from }) => from === apiRoot.from);
  return {
    format: exportFormat,
    scheme,
    llmsFile: site.generated('llms.txt'),
    redirects: isFree ? [...redirects, apiRoot] : redirects,
    contentSecurityPolicy: contentSecurityPolicy(site.index.settings),
  };
}
