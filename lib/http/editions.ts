/** A part of a site with its own 404 page and llms.txt: a language, a version, or both. */
export interface Edition {
  /** The path of its home page, such as `/fr/v1`; empty for the root. Its 404 files lie directly below. */
  prefix: string;
  /** Sent as `Content-Language` with its pages, the 404 page included. */
  language?: string;
  llmsFile: string;
}

export interface EditedSite {
  llmsFile: string;
  editions?: readonly Edition[];
}

/** The edition of every path that no other claims. */
export function rootEdition({ llmsFile, editions = [] }: EditedSite): Edition {
  return editions.find(({ prefix }) => prefix === '') ?? { prefix: '', llmsFile };
}

/** All but the root, in an order in which the first that holds a path is the right one. */
export function prefixedEditions({ editions = [] }: EditedSite): Edition[] {
  return editions.filter(({ prefix }) => prefix !== '').sort((a, b) => b.prefix.length - a.prefix.length);
}

/** @param path Decoded, and without the base. */
export function editionOf(site: EditedSite, path: string): Edition {
  return prefixedEditions(site).find(({ prefix }) => `${path}/`.startsWith(`${prefix}/`)) ?? rootEdition(site);
}

export function languageHeader({ language }: Edition): Record<string, string> {
  return language === undefined ? {} : { 'Content-Language': language };
}
