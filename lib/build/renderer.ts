import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { Root } from 'mdast';
import { sha256 } from '../formats/api/page-json.ts';
import type { Body } from '../formats/body/model.ts';
import { renderBody } from '../formats/body/render.ts';
import { hashedFolder } from '../http/urls.ts';
import type { Page } from '../site/model.ts';
import type { ThemeAssets } from '../theme/assets.ts';
import type { Project } from './project.ts';
import type { LinkedSite } from './read-site.ts';

/** What a build and the live preview share, so that both render by the same code. One serves a project for as long as its config holds. */
export interface Renderer {
  theme: ThemeAssets;
  /** The theme's files, by their name in the export. */
  files: ReadonlyMap<string, string | Uint8Array>;
  body(linked: LinkedSite, page: Page, tree: Root): Promise<Body>;
}

export async function createRenderer(_project: Project): Promise<Renderer> {
  const entry = fileURLToPath(new URL('../theme/styles.css', import.meta.url));
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, minify: true, write: false });
  const styles = outputFiles.map(({ text }) => text).join('');
  const stylesheet = `${hashedFolder}/styles.${sha256(styles).slice(0, 12)}.css`;
  return {
    theme: { stylesheet },
    files: new Map([[stylesheet, styles]]),
    body: async ({ site }, page, tree) => renderBody(site, page, tree),
  };
}
