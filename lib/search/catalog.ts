import type { z } from 'zod';
import { apiFolder } from '../formats/api/openapi.ts';
import { type Api, schemas } from '../formats/api/schemas.ts';
import { exportManifestSchema, manifestFile, type Redirect } from '../http/export-manifest.ts';
import { decodePath, pagePathOf, pathBelow, type UrlScheme, variantFile, withoutBase } from '../http/urls.ts';

/** The files of a site, by their names in the export, wherever they are kept. */
export interface SiteFiles {
  /** `undefined` if there is no such file. The name may come from a client. */
  read(file: string): Promise<string | undefined>;
  /** Differs whenever the site does. It is asked for on every request, so it must be cheap. */
  version(): string | Promise<string>;
}

/** `changed` is null if neither its author nor git can tell. */
export type ListedPage = Api['PageSummary'] & { changed: string | null };

export interface PageFilter {
  section?: string;
  tag?: string;
}

/** What a site's JSON API says of it. */
export class Catalog {
  readonly scheme: UrlScheme;
  readonly site: Api['Index'];
  /** In reading order. Drafts and unlisted pages are not among them. */
  readonly pages: readonly ListedPage[];
  private readonly tags: Api['Tags']['items'];
  private readonly redirects: ReadonlyMap<string, string>;
  private readonly files: SiteFiles;
  private readonly prefix: string;

  /** @param prefix That of one of the export's editions, whose API lies below it. */
  static async read(files: SiteFiles, prefix: string): Promise<Catalog> {
    const { scheme, redirects } = await required(files, manifestFile, exportManifestSchema);
    const folder = `${prefix}/${apiFolder}`.slice(1);
    // The index gives way to a page that needs its name.
    const site =
      (await optional(files, `${folder}/index.json`, schemas.Index)) ??
      (await required(files, `${folder}/index.generated.json`, schemas.Index));
    const follow = <T>(url: string, schema: z.ZodType<T>): Promise<T> =>
      required(files, pathnameOf(scheme, url)?.slice(1) ?? url, schema);

    const manifest = await follow(site.links.manifest, schemas.Manifest);
    const changes = new Map(manifest.pages.map(({ path, changed }) => [path, changed]));
    const pages: ListedPage[] = [];
    for (let url: string | null = site.links.pages; url !== null; ) {
      const list: Api['PageList'] = await follow(url, schemas.PageList);
      for (const page of list.items)
        pages.push({ ...page, changed: changes.get(page.path) ?? page.updated ?? page.date });
      url = list.next;
    }
    const { items: tags } = await follow(site.links.tags, schemas.Tags);
    return new Catalog(files, { scheme, site, pages, tags, redirects, prefix });
  }

  private constructor(files: SiteFiles, facts: Facts) {
    this.files = files;
    this.prefix = facts.prefix;
    this.scheme = facts.scheme;
    this.site = facts.site;
    this.pages = facts.pages;
    this.tags = facts.tags;
    this.redirects = new Map(facts.redirects.map(({ from, to }) => [from, to]));
  }

  /** Whether a page passes a filter. A section may be named with or without its edition's prefix. */
  matcher({ section, tag }: PageFilter): (page: ListedPage) => boolean {
    if (!section && !tag) return () => true;
    const folder = `/${section ?? ''}/`.replace(/\/+/g, '/').toLowerCase();
    const folders = [folder, this.prefix.toLowerCase() + folder];
    const isInside = (path: string | null): boolean => folders.some((one) => `${path}/`.toLowerCase().startsWith(one));
    const asked = tag?.toLowerCase();
    const names = [asked, this.tags.find(({ slug }) => slug === asked)?.name.toLowerCase()];
    return (page) =>
      (folder === '/' || [page.path, page.section].some(isInside)) &&
      (!asked || page.tags.some((name) => names.includes(name.toLowerCase())));
  }

  /** The page with this very path. As over HTTP, one who knows the path of an unlisted page can read it. */
  async page(path: string): Promise<Api['Page'] | undefined> {
    const page = await optional(this.files, variantFile(this.scheme, path, 'json'), schemas.Page);
    return page?.path === path ? page : undefined;
  }

  /** The page that a path or any of its URLs names, and the fragment if there is one. This edition's own comes first. */
  async find(address: string): Promise<{ page: Api['Page']; fragment?: string } | undefined> {
    // A path is not encoded, so its own `#` or `?` starts nothing.
    const exact = address.startsWith('/') && (await this.firstPage([address]));
    if (exact) return { page: exact };

    const [, location = '', fragment] = /^([^?#]*)[^#]*(?:#(.*))?$/s.exec(address) ?? [];
    const rooted = (path: string): string => (path.startsWith('/') ? path : `/${path}`);
    const paths = [rooted(location), pathnameOf(this.scheme, location), decodePath(rooted(location))].flatMap((path) =>
      path === undefined ? [] : [path, path.replace(/(?:\/index)?\.(?:md|html|json)$/, '')].map(pagePathOf),
    );
    const moved = paths.flatMap((path) => {
      const target = this.redirects.get(path);
      const pathname = target && pathnameOf(this.scheme, target);
      return pathname ? [pagePathOf(pathname)] : [];
    });
    const page = await this.firstPage([...paths, ...moved]);
    return page && { page, fragment: fragment ? (decodePath(fragment) ?? fragment) : undefined };
  }

  private async firstPage(paths: readonly string[]): Promise<Api['Page'] | undefined> {
    for (const path of new Set([...paths.map((one) => pathBelow(this.prefix, one)), ...paths])) {
      const page = await this.page(path);
      if (page) return page;
    }
    return undefined;
  }
}

interface Facts extends Pick<Catalog, 'scheme' | 'site' | 'pages'> {
  tags: Api['Tags']['items'];
  redirects: readonly Redirect[];
  prefix: string;
}

/** A URL's decoded path below the base. Its host is not compared, as a site may be served under several. */
export function pathnameOf(scheme: UrlScheme, url: string): string | undefined {
  const decoded = URL.canParse(url, scheme.origin) ? decodePath(new URL(url, scheme.origin).pathname) : undefined;
  return decoded && withoutBase(scheme, decoded);
}

async function optional<T>(files: SiteFiles, file: string, schema: z.ZodType<T>): Promise<T | undefined> {
  const text = await files.read(file);
  try {
    return schema.parse(JSON.parse(text ?? ''));
  } catch {
    // It is missing, or is some other file of that name.
    return undefined;
  }
}

async function required<T>(files: SiteFiles, file: string, schema: z.ZodType<T>): Promise<T> {
  const value = await optional(files, file, schema);
  if (value === undefined) throw new Error(`The site's file ${file} is missing or damaged.`);
  return value;
}
