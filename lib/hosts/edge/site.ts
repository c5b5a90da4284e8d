import type { ExportManifest } from '../../http/export-manifest.ts';
import { type FileTypes, fileTypes } from '../file-types.ts';
import type { HostedSite } from '../host.ts';

/** All that code at the edge is told. It lists no files, so it does not grow with the site. */
export interface EdgeSite extends ExportManifest {
  types: FileTypes;
}

export function edgeSite(site: HostedSite): EdgeSite {
  const { format, scheme, llmsFile, editions, redirects, contentSecurityPolicy } = site;
  return { format, scheme, llmsFile, editions, redirects, contentSecurityPolicy, types: fileTypes(site) };
}
