import { readFile } from 'node:fs/promises';
import type { SiteFiles } from '../search/catalog.ts';
import { type ExportFolder, versionOf } from './export-folder.ts';

/** The API's manifest has the hash of every page, so it shows a change that was copied over the old files too. */
const apiManifest = 'api/v1/manifest.json';

/** No page comes near this, but a client can name any JSON file of the export. */
const largestRead = 64 * 2 ** 20;

/** An export, as search and MCP read it. */
export function exportFiles(folder: ExportFolder): SiteFiles {
  return {
    read: (file) =>
      folder.steadily(async () => {
        const stats = folder.stat(file);
        const real = stats && stats.size <= largestRead ? folder.locate(file) : undefined;
        return real && readFile(real, 'utf8');
      }),
    version: () =>
      folder.steadily(async (generation) => {
        const stats = folder.stat(apiManifest);
        return `${generation} ${stats && versionOf(stats)}`;
      }),
  };
}
