import { posix } from 'node:path';
import type { NextConfig } from 'next';
import { exportManifest } from '../formats/files.ts';
import { type Variant, variants } from '../http/accept.ts';
import { acceptPatterns } from '../http/accept-patterns.ts';
import { encodePath, extensions, pageHref, variantFile } from '../http/urls.ts';
import type { Store } from '../store/store.ts';
import { notFoundName } from './route-names.ts';

type Rewrites = Exclude<Awaited<ReturnType<NonNullable<NextConfig['rewrites']>>>, unknown[]>;
type Rewrite = NonNullable<Rewrites['beforeFiles']>[number];
type Redirects = Awaited<ReturnType<NonNullable<NextConfig['redirects']>>>;

/**
 * Negotiation as Next rewrites. A rewrite cannot see files, so a URL counts as a page unless it ends like one
 * of the site's files. Once rewritten it ends like a file, so the first rule that matches is the only one.
 */
export function acceptRewrites(store: Store): Rewrites {
  const { scheme } = store.site.index;
  const { isFile, lookalikes } = filePattern(store);
  const destination = (path: string, variant: Variant): string => `/${encodePath(variantFile(scheme, path, variant))}`;
  const slash = scheme.trailingSlash ? '/' : '';
  const anyPage = scheme.trailingSlash ? '/:path(.+)/' : `/:path((?!${isFile}).+)`;
  return {
    beforeFiles: [
      ...negotiated('/', (variant) => destination('/', variant)),
      ...negotiated(anyPage, (variant) => `/${variantFile(scheme, '/:path', variant)}`),
      ...(slash ? [] : lookalikes).flatMap((path) =>
        negotiated(exactly(path, false), (variant) => destination(path, variant)),
      ),
    ],
    afterFiles: [],
    fallback: [
      ...variants.map((variant) => ({
        source: `/:path(.*${pathPattern(extensions[variant])})`,
        destination: `/${notFoundName(variant)}`,
      })),
      ...negotiated('/:path*', (variant) => `/${notFoundName(variant)}`),
    ],
  };
}

/** Moved pages and the other slash form. Next's own slash redirect takes any name with a dot for a file. */
export function siteRedirects(store: Store): Redirects {
  const { scheme } = store.site.index;
  const { isFile, lookalikes } = filePattern(store);
  const slashes = scheme.trailingSlash
    ? [
        { source: `/:path((?!${isFile}|.*/$).+)`, destination: '/:path/' },
        ...lookalikes.map((path) => ({
          source: exactly(path, false),
          destination: pageHref(scheme, path).slice(scheme.basePath.length),
        })),
      ]
    : [{ source: '/:path(.*[^/])/', destination: '/:path' }];
  const moves = exportManifest(store.site).redirects.map(({ from, to }) => ({
    source: exactly(from, true),
    destination: to.slice(scheme.basePath.length),
  }));
  return [...moves, ...slashes].map((redirect) => ({ ...redirect, permanent: true }));
}

function negotiated(source: string, destination: (variant: Variant) => string): Rewrite[] {
  const rules = acceptPatterns({ ignoresCase: false }).map(({ pattern, variant }) => ({
    source,
    has: [{ type: 'header' as const, key: 'accept', value: pattern }],
    destination: destination(variant),
  }));
  return [...rules, { source, destination: destination('html') }];
}

/** A pattern for the rest of a URL that names a file, and the pages that it would take for files. */
function filePattern(store: Store): { isFile: string; lookalikes: string[] } {
  const endings = new Set<string>();
  for (const file of [...store.files.keys(), ...store.copies.keys()]) {
    const extension = posix.extname(file);
    endings.add(extension ? `.*${pathPattern(extension)}` : pathPattern(file));
  }
  const isFile = `(?:${[...endings].join('|')})$`;
  const looksLikeFile = new RegExp(`^${isFile}`, 'i');
  return {
    isFile,
    lookalikes: store.site.index.pages
      .map(({ path }) => path)
      .filter((path) => looksLikeFile.test(encodePath(path.slice(1)))),
  };
}

/** Next lets any source end in a slash, unless the pattern itself forbids it. */
function exactly(path: string, allowSlash: boolean): string {
  return `/:exact(${pathPattern(path.slice(1))}${allowSlash ? '' : '(?!/)'})`;
}

/** Sources are matched before decoding, and clients differ in which punctuation they encode. */
function pathPattern(path: string): string {
  return path.replace(/[^\w/-]/gu, (char) => {
    const encoded = encodePath(char);
    const literal = `\\x${char.charCodeAt(0).toString(16)}`;
    if (encoded === char) return literal;
    return /[!-~]/.test(char) ? `(?:${literal}|${encoded})` : encoded;
  });
}
