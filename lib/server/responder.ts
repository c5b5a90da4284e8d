import { namedTypes, variants } from '../http/accept.ts';
import {
  allowedMethods,
  corsHeaders,
  fileHeaders,
  pageLinks,
  preflightHeaders,
  revalidate,
  securityHeaders,
} from '../http/headers.ts';
import { contentTypeOf } from '../http/media-types.ts';
import { route } from '../http/route.ts';
import { fileHref, variantFile } from '../http/urls.ts';
import { type Answer, type Question, splitTarget, textAnswer } from './answer.ts';
import type { Content } from './contents.ts';
import type { ServedSite } from './export-folder.ts';
import { represent } from './representation.ts';

export type Responder = (question: Question) => Promise<Answer>;

const varies = { Vary: 'Accept' };

/** Where the files of a site come from: an export, or the live preview. */
export interface SiteSource {
  site(): ServedSite;
  get(file: string): Promise<Content | undefined>;
}

/** Answers requests from a source, and from nothing else. */
export function createResponder(source: SiteSource): Responder {
  return async ({ method, target, headers: request }) => {
    if (method === 'OPTIONS') return { status: 204, headers: { ...securityHeaders, ...preflightHeaders, ...varies } };
    if (method !== 'GET' && method !== 'HEAD')
      return textAnswer(405, 'This site can only be read.', { Allow: allowedMethods, ...varies });

    const { pathname, query } = splitTarget(target);
    const site = source.site();
    const found = route(site, pathname, request.accept);

    switch (found.kind) {
      case 'malformed':
        return textAnswer(400, 'The URL is malformed.');
      case 'redirect': {
        const Location = found.location + query;
        return textAnswer(found.status, `See ${found.location}`, {
          Location,
          'Cache-Control': revalidate,
          ...corsHeaders,
          ...varies,
        });
      }
      case 'not-acceptable': {
        const offers = variants.map(
          (variant) =>
            `${namedTypes[variant][0]}: ${fileHref(site.scheme, variantFile(site.scheme, found.page, variant))}`,
        );
        const Link = pageLinks(site.scheme, found.page, site.llmsFile);
        return textAnswer(406, ['This page is available as:', ...offers].join('\n'), {
          Link,
          ...corsHeaders,
          ...varies,
        });
      }
      case 'file': {
        const { file, page, negotiated, status } = found;
        const content = await source.get(file);
        if (!content) return textAnswer(404, 'Not found.', varies);
        // A page called `feed` is JSON, but no JSON Feed.
        const headers = fileHeaders(file, contentTypeOf(page ? file.slice(file.lastIndexOf('.')) : file));
        if (negotiated) Object.assign(headers, varies);
        if (site.contentSecurityPolicy && (page || status === 404) && file.endsWith('.html')) {
          headers['Content-Security-Policy'] = site.contentSecurityPolicy;
        }
        if (page) headers.Link = pageLinks(site.scheme, page, site.llmsFile);
        return { ...(await represent(content, status, headers, request)), source: { file, tag: content.tag } };
      }
    }
  };
}
