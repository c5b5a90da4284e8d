import { posix } from 'node:path';
import { pageFiles } from '../http/urls.ts';
import type { HostedSite } from './host.ts';

/** How a host that cannot see files tells them from pages: by their endings, with a list of the exceptions. */
export interface UrlShapes {
  /** The extension of each kind of file, with its dot. */
  extensions: string[];
  /** The paths of files that have no extension. */
  bareFiles: string[];
  /** The paths of pages that end like a file. */
  lookalikes: string[];
  /** The paths of folders from `public/` that have an index of their own. */
  folders: string[];
}

export function urlShapes({ files, pages, scheme }: HostedSite): UrlShapes {
  const names = [...files.keys()];
  const extensions = new Set(names.map((file) => posix.extname(file)).filter(Boolean));
  const ofPages = new Set(pages.flatMap((path) => pageFiles(scheme, path).map(({ file }) => file)));
  const paths = new Set(pages);
  return {
    extensions: [...extensions].sort(),
    bareFiles: names.filter((file) => posix.extname(file) === '').map((file) => `/${file}`),
    lookalikes: pages.filter((path) => extensions.has(posix.extname(path))).sort(),
    folders: names
      .filter((file) => file.endsWith('/index.html') && !ofPages.has(file))
      .map((file) => `/${posix.dirname(file)}`)
      .filter((path) => !paths.has(path)),
  };
}
