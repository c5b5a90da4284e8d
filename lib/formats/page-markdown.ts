import { fileUrl, pageUrl } from '../http/urls.ts';
import type { Page } from '../site/model.ts';
import type { Site } from '../site/site.ts';
import type { Body } from './body/model.ts';

export function pageMarkdown(site: Site, page: Page, body: Body): string {
  const { scheme } = site.index;
  const fields = {
    title: page.title,
    description: page.description,
    url: pageUrl(scheme, page.path),
    date: page.date && shortDate(page.date),
    updated: page.updated && shortDate(page.updated),
    noindex: page.unlisted,
  };
  // A JSON string is a YAML string too, and no title can break out of one.
  const frontMatter = Object.entries(fields).flatMap(([key, value]) =>
    value ? [`${key}: ${JSON.stringify(value)}`] : [],
  );
  const llms = site.generated('llms.txt');
  const pointer = `> For AI agents: every page of this site is listed in [/${llms}](${fileUrl(scheme, llms)}).`;
  return `${[['---', ...frontMatter, '---'].join('\n'), pointer, body.titleMarkdown, body.markdown].join('\n\n').trimEnd()}\n`;
}

export function shortDate(date: string): string {
  return date.replace('T00:00:00Z', '');
}
