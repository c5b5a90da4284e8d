import path, { posix } from 'node:path';
import type { Root, RootContent } from 'mdast';
import type { Report } from '../diagnostics/diagnostic.ts';
import { didYouMean, nearest } from '../diagnostics/suggest.ts';
import { decodePath, encodePath, fileHref, pageHref, type UrlScheme, withoutBase } from '../http/urls.ts';
import { mapUrls, type WrittenUrl } from '../markdown/link-targets.ts';
import { isPageName } from '../source/file-name.ts';
import type { SourceFile } from '../source/find.ts';
import type { Entry } from './entry.ts';
import { stemOf, type Target, type Targets } from './targets.ts';

export interface LinkContext {
  /** The content folder. */
  root: string;
  scheme: UrlScheme;
  targets: Targets;
  /** Called for each file that has to be copied for a link to work. */
  use(file: string, source: SourceFile): void;
  report: Report;
}

/** What a page takes from the rest of the site. */
export interface Links {
  /** Its own URLs in turn, resolved. One that is missing leaves just its text. */
  urls: (string | undefined)[];
  /** What follows its own content, such as a listing. */
  after: RootContent[];
}

/**
 * Afterwards a URL within the site is an href, or a bare fragment for the page itself, and each format derives what it
 * needs from that.
 */
export function resolveUrls(entry: Entry, context: LinkContext): Links['urls'] {
  // Browsers drop tabs and line breaks from a URL.
  return (entry.document?.urls ?? []).map((written) =>
    resolve(entry, { ...written, url: written.url.replace(/[\t\n\r]/g, '') }, context),
  );
}

/** A page's whole content. A page that Trifold makes has no tree of its own. */
export function linkedTree(tree: Root | undefined, { urls, after }: Links): Root {
  let next = 0;
  return { type: 'root', children: [...mapUrls(tree?.children ?? [], () => urls[next++]), ...after] };
}

function resolve(entry: Entry, { url, use, place }: WrittenUrl, context: LinkContext): string | undefined {
  if (/^(?:[a-z][a-z\d+.-]*:|\/\/)/i.test(url)) return url;
  const { scheme, targets } = context;
  const warn = (code: string, message: string, hint: string): void =>
    context.report({ severity: 'warning', code, ...place, file: place.file ?? entry.source.file, message, hint });

  const [, written = '', query = '', fragment = ''] = /^([^?#]*)(\?[^#]*)?(?:#(.*))?$/s.exec(url) ?? [];
  const anchorIn = (anchors: ReadonlySet<string> | undefined, where: string): string => {
    const id = decodePath(fragment) ?? fragment;
    const found = anchors && findAnchor(id, anchors);
    // HTML itself gives `#top` a meaning, and `#:~:` starts a text fragment.
    if (found === undefined && anchors && !/^(?:top$|:~:|$)/.test(id)) {
      const near =
        nearest(id, anchors) ?? [...anchors].find((anchor) => anchor.includes(id) || id.includes(`-${anchor}`));
      warn(
        'broken-anchor',
        `"#${id}" matches no heading in ${where}.`,
        didYouMean(near && `#${near}`, 'Link to a heading that exists.'),
      );
    }
    return fragment && `#${found === undefined ? encodeLoose(fragment) : encodePath(found)}`;
  };
  if (written === '' && !query && fragment) return anchorIn(entry.document?.anchors, 'this page');
  if (written === '') return pageHref(scheme, entry.path) + encodeLoose(query) + anchorIn(undefined, '');

  const name = (decodePath(written) ?? written).replaceAll('\\', '/');
  if (/\{[{%]/.test(name)) {
    warn('broken-link', `"${url}" is a template, so only the link's text is published.`, 'Write the URL out.');
    return undefined;
  }
  const source = place.file ? path.relative(context.root, place.file).replaceAll(path.sep, '/') : entry.source.name;
  const folder = posix.dirname(`/${source}`);
  const names = readings(name, folder, entry.path, context);
  let target: Target | undefined;
  for (const reading of names) {
    target ??= (use === 'media' ? targets.findFile(reading) : undefined) ?? targets.find(reading, name.startsWith('/'));
  }

  if (target?.kind === 'page')
    return pageHref(scheme, target.path) + encodeLoose(query) + anchorIn(target.anchors, target.path);
  if (target?.kind === 'draft') {
    warn(
      'broken-link',
      `"${url}" is a draft, so only the link's text is published.`,
      'Publish the draft, or remove the link.',
    );
    return undefined;
  }
  const suffix = encodeLoose(query) + anchorIn(undefined, '');
  if (target) {
    if (target.copyOf) context.use(target.file, target.copyOf);
    return fileHref(scheme, target.file) + suffix;
  }

  const meant = name.startsWith('/') ? posix.normalize(withoutBase(scheme, name) || name) : posix.join(folder, name);
  const near = targets.suggest(meant);
  const suggestion = near && (name.startsWith('/') ? near : posix.relative(folder, near).replace(/^(?!\.\.)/, './'));
  const isPage = use === 'link' && (isPageName(name) || !/\.[a-z]\w*$/i.test(name));
  const otherwise = isPage
    ? 'Link to a file in the content folder, or write the full URL of a page elsewhere.'
    : 'Put the file in the content folder or its public/ folder. Hidden files are never published.';
  warn('broken-link', `"${url}" matches no ${isPage ? 'page' : 'file'}.`, didYouMean(suggestion, otherwise));
  // It may work all the same, if the host serves more than this site.
  return (isPage ? pageHref(scheme, stemOf(meant)) : fileHref(scheme, meant.slice(1))) + suffix;
}

/** Tools make ids from headings in their own ways, which differ in letter case, accents and punctuation. */
function findAnchor(id: string, anchors: ReadonlySet<string>): string | undefined {
  if (anchors.has(id)) return id;
  const lettersOf = (text: string): string =>
    text
      .normalize('NFD')
      .toLowerCase()
      .replace(/^user-content-|[^\p{L}\p{N}]/gu, '');
  const letters = lettersOf(id);
  if (anchors.has(id.toLowerCase())) return id.toLowerCase();
  return letters ? [...anchors].find((anchor) => lettersOf(anchor) === letters) : undefined;
}

/** What a link may mean, from the likeliest reading, as names from the content folder. */
function readings(name: string, folder: string, pagePath: string, { root, scheme }: LinkContext): string[] {
  // A link may start one folder up, as the content folder is often a part of the old site's URLs or of a repository.
  const own = `/${path.basename(root)}`;
  const belowOwn = (full: string): string[] =>
    `${full}/`.startsWith(`${own}/`) ? [full.slice(own.length) || '/'] : [];
  if (name.startsWith('/')) {
    const full = posix.normalize(name);
    const unbased = withoutBase(scheme, full);
    return [full, ...(unbased === undefined ? [] : [unbased || '/']), ...belowOwn(full)];
  }
  // From the source file; as a browser would read it, without and with a trailing slash; from the root.
  const starts = [folder, posix.dirname(pagePath), pagePath, ...(name.startsWith('.') ? [] : ['/'])];
  return starts.flatMap((start) => belowOwn(posix.join(own, start, name)));
}

/** Encodes a query or fragment that may be encoded already. */
function encodeLoose(text: string): string {
  return text.replace(/[^\w!$&*+,./:;=?@~%-]+/gu, encodePath);
}
