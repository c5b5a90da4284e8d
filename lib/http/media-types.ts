import { lookup } from 'mime-types';

/** RFC 9727 §4.2. */
const apiCatalogType = 'application/linkset+json; profile="https://www.rfc-editor.org/info/rfc9727"';

export const feedTypes = {
  'rss.xml': 'application/rss+xml',
  'atom.xml': 'application/atom+xml',
  'feed.json': 'application/feed+json',
} as const;
export type FeedName = keyof typeof feedTypes;

/** Names that say more than their extension does. */
export const typesByName: ReadonlyMap<string, string> = new Map([
  ...Object.entries(feedTypes),
  ['rss.generated.xml', feedTypes['rss.xml']],
  ['atom.generated.xml', feedTypes['atom.xml']],
  ['feed.generated.json', feedTypes['feed.json']],
  ['api-catalog', apiCatalogType],
]);

/** The `Content-Type` of a file in an export, from its name alone. */
export function contentTypeOf(file: string): string {
  const name = file.slice(file.lastIndexOf('/') + 1);
  // `lookup` would take a bare "html" for an extension.
  const type = typesByName.get(name) || (name.includes('.') && lookup(name)) || 'application/octet-stream';
  return isText(type) ? `${type}; charset=utf-8` : type;
}

export function isText(contentType: string): boolean {
  return /^text\/|^[^;]*[/+](?:json|xml|yaml|toml)(?:;|$)/.test(contentType);
}
