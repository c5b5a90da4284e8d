import { posix } from 'node:path';
import { contentTypeOf, isText, typesByName } from '../http/media-types.ts';
import { variantFile } from '../http/urls.ts';
import type { HostedSite } from './host.ts';

/** The content types of a site's files, as tables. A name beats an extension, unless the file is a page's. */
export interface FileTypes {
  byName: [name: string, type: string][];
  /** In lower case and without the dot. They match in any case. */
  byExtension: [extension: string, type: string][];
  unknown: string;
}

/** Always listed, so that a server's rules seldom change when content does. */
const usualExtensions = 'html md json txt xml css js svg png jpg jpeg gif webp avif ico pdf woff2 wasm mp4'.split(' ');

export function fileTypes(site: HostedSite): FileTypes {
  const unknown = contentTypeOf('');
  const used = [...site.files.keys()].map((file) => posix.extname(file).slice(1).toLowerCase());
  return {
    byName: [...typesByName.keys()].map((name) => [name, contentTypeOf(name)]),
    byExtension: [...new Set([...usualExtensions, ...used])]
      .sort()
      .map((extension): [string, string] => [extension, contentTypeOf(`.${extension}`)])
      .filter(([extension, type]) => type !== unknown && /^[\w-]+$/.test(extension)),
    unknown,
  };
}

export function withoutParameters(type: string): string {
  return type.replace(/;.*/, '');
}

/** The types that are worth compressing, without parameters. */
export function textTypes({ byName, byExtension }: FileTypes): string[] {
  return [...new Set([...byExtension, ...byName].map(([, type]) => withoutParameters(type)))].filter(isText);
}

/** A pattern for the names of HTML files, which other sites may not read. Match it in any case. */
export function htmlPattern({ byExtension }: FileTypes): string {
  const html = byExtension.filter(([, type]) => type === contentTypeOf('.html'));
  return `[.](?:${html.map(([extension]) => extension).join('|')})$`;
}

/** The JSON of pages called `feed`, which is no JSON Feed. */
export function falseFeeds(site: HostedSite): string[] {
  const files = site.pages.map((path) => variantFile(site.scheme, path, 'json'));
  return files.filter((file) => typesByName.has(posix.basename(file)));
}
