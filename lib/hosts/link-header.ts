import { pageLinks } from '../http/headers.ts';
import type { UrlScheme } from '../http/urls.ts';

export interface LinkParts {
  /** The host's own expression for the page's encoded path. Without it, the header is the home page's. */
  path?: string;
  /** The host's own expression for the encoded name of llms.txt. */
  llmsFile: string;
  /** Escapes the text around the expressions. */
  quote?: (text: string) => string;
}

/** A page's `Link` header, for a host to fill in. */
export function linkTemplate(scheme: UrlScheme, { path, llmsFile, quote = (text) => text }: LinkParts): string {
  const header = pageLinks(scheme, path === undefined ? '/' : '/\0', '\0');
  return header
    .split(/%00(?=>; rel="describedby")/)
    .map((part) =>
      part
        .split(/\/%00(?=\/?>; rel="canonical"|\.md>)/)
        .map(quote)
        .join(path),
    )
    .join(llmsFile);
}
