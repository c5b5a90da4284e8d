import { namedTypes } from './accept.ts';
import { fileHref, hashedFolder, pageUrl, type UrlScheme, variantFile } from './urls.ts';

export type HeaderFields = Record<string, string>;

/** Sent with every answer. */
export const securityHeaders: Readonly<HeaderFields> = {
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'strict-origin-when-cross-origin',
  'X-Frame-Options': 'SAMEORIGIN',
};

/** Sent with all but HTML, so that scripts on other sites can read the Markdown, feeds and API. */
export const corsHeaders: Readonly<HeaderFields> = {
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Expose-Headers': 'ETag, Link, Content-Range',
};

export const allowedMethods = 'GET, HEAD, OPTIONS';

export const preflightHeaders: Readonly<HeaderFields> = {
  Allow: allowedMethods,
  'Access-Control-Allow-Origin': '*',
  'Access-Control-Allow-Methods': allowedMethods,
  'Access-Control-Allow-Headers': 'Accept, If-None-Match, If-Range, Range',
  'Access-Control-Max-Age': '86400',
};

export const revalidate = 'public, max-age=0, must-revalidate';
export const immutable = 'public, max-age=31536000, immutable';

/** The headers that follow from a file's name and type. */
export function fileHeaders(file: string, contentType: string): HeaderFields {
  return {
    'Content-Type': contentType,
    'Cache-Control': file.startsWith(`${hashedFolder}/`) ? immutable : revalidate,
    ...securityHeaders,
    ...(contentType.startsWith(namedTypes.html[0]) ? {} : corsHeaders),
  };
}

/** The `Link` header of every variant of a page. */
export function pageLinks(scheme: UrlScheme, path: string, llmsFile: string): string {
  const markdown = fileHref(scheme, variantFile(scheme, path, 'markdown'));
  return [
    `<${pageUrl(scheme, path)}>; rel="canonical"`,
    `<${markdown}>; rel="alternate"; type="${namedTypes.markdown[0]}"`,
    `<${fileHref(scheme, llmsFile)}>; rel="describedby"`,
  ].join(', ');
}
