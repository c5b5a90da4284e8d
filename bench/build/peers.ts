import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { type Pages, writeFiles } from './pages.ts';

export interface Publisher {
  name: string;
  /** Its project, which has the pages in it. */
  folder: string;
  command: [program: string, ...args: string[]];
  /** Its output first, then its caches. They are removed before a cold build. */
  made: [string, ...string[]];
}

/** They stay here between runs, as installing takes longer than building. */
const home = path.join(tmpdir(), 'trifold-bench-peers');

function project(
  name: string,
  dependencies: Record<string, string>,
  files: Record<string, string>,
  pagesFolder: string,
  pages: Pages,
): string {
  const folder = path.join(home, name);
  rmSync(path.join(folder, pagesFolder), { recursive: true, force: true });
  writeFiles(folder, Object.entries({ ...files, 'package.json': JSON.stringify({ private: true, dependencies }) }));
  writeFiles(path.join(folder, pagesFolder), pages);
  const installed = path.join(folder, 'installed');
  if (Object.keys(dependencies).length > 0 && !existsSync(installed)) {
    console.error(`Installing ${name} in ${folder}…`);
    execFileSync('npm', ['install', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {
      cwd: folder,
      stdio: ['ignore', 2, 2],
    });
    writeFileSync(installed, '');
  }
  return folder;
}

function docusaurus(pages: Pages): Publisher {
  const config = {
    title: 'Docs',
    url: 'https://example.org',
    baseUrl: '/',
    onBrokenLinks: 'ignore',
    onBrokenAnchors: 'ignore',
    future: { v4: true, faster: true },
    markdown: { format: 'md', hooks: { onBrokenMarkdownLinks: 'ignore' } },
    presets: [['classic', { docs: { routeBasePath: '/' }, blog: false }]],
  };
  const own = ['core', 'preset-classic', 'faster'].map((name) => [`@docusaurus/${name}`, '~3.10.0']);
  const dependencies = { ...Object.fromEntries(own), react: '^19', 'react-dom': '^19' };
  return {
    name: 'Docusaurus 3.10 with `faster`, no search or Markdown',
    folder: project(
      'docusaurus',
      dependencies,
      { 'docusaurus.config.js': `module.exports = ${JSON.stringify(config)};` },
      'docs',
      pages,
    ),
    command: [process.execPath, 'node_modules/@docusaurus/core/bin/docusaurus.mjs', 'build'],
    made: ['build', '.docusaurus', 'node_modules/.cache'],
  };
}

/** Astro needs a later Node than Trifold does: the running one if it will do, or else conda-forge's build. */
function nodeForAstro(): string {
  if (Number.parseInt(process.versions.node, 10) >= 22) return process.execPath;
  const prefix = path.join(home, 'node');
  const node = path.join(prefix, 'bin/node');
  if (existsSync(node)) return node;
  const create = ['create', '--yes', '--quiet', '--prefix', prefix, '--channel', 'conda-forge', 'nodejs=24'];
  if (spawnSync('micromamba', create, { stdio: ['ignore', 2, 2] }).status === 0) return node;
  throw new Error(
    'Starlight needs Node 22 or later, and micromamba did not install it. Run this on a later Node, install micromamba, or pass --no-peers.',
  );
}

function starlight(pages: Pages): Publisher {
  const node = nodeForAstro();
  const dependencies = { '@astrojs/starlight': '~0.43.0', astro: '^7', 'starlight-llms-txt': '^0.12' };
  const files = {
    'astro.config.mjs': `import starlight from '@astrojs/starlight';
      import llms from 'starlight-llms-txt';
      export default { site: 'https://example.org', integrations: [starlight({ title: 'Docs', plugins: [llms()] })] };`,
    'src/content.config.ts': `import { defineCollection } from 'astro:content';
      import { docsLoader } from '@astrojs/starlight/loaders';
      import { docsSchema } from '@astrojs/starlight/schema';
      export const collections = { docs: defineCollection({ loader: docsLoader(), schema: docsSchema() }) };`,
  };
  const folder = project('starlight', dependencies, files, 'src/content/docs', pages);
  return {
    name: 'Starlight 0.43 with llms.txt',
    folder,
    command: [node, 'node_modules/astro/bin/astro.mjs', 'build'],
    made: ['dist', '.astro', 'node_modules/.astro', 'node_modules/.vite'],
  };
}

/** Hugo is no npm package, so it is measured only if it is installed. */
function hugo(pages: Pages): Publisher | undefined {
  const version = /v(\d+\.\d+)/.exec(spawnSync('hugo', ['version'], { encoding: 'utf8' }).stdout ?? '')?.[1];
  if (!version) return undefined;
  const layout = '<!doctype html><title>{{ .Title }}</title><h1>{{ .Title }}</h1>{{ .Content }}';
  const files = {
    'hugo.toml': 'baseURL = "https://example.org/"',
    'layouts/_default/single.html': layout,
    'layouts/_default/list.html': layout,
  };
  const renamed = new Map([...pages].map(([name, text]) => [name.replace(/(^|\/)index\.md$/, '$1_index.md'), text]));
  return {
    name: `Hugo ${version}, bare layout`,
    folder: project('hugo', {}, files, 'content', renamed),
    command: ['hugo', '--quiet'],
    made: ['public', 'resources'],
  };
}

/** Installs the peers outside the project, and gives each the pages. */
export function peers(pages: Pages): { docusaurus: Publisher; starlight: Publisher; hugo?: Publisher } {
  Object.assign(process.env, { ASTRO_TELEMETRY_DISABLED: '1', NO_UPDATE_NOTIFIER: '1' });
  return { docusaurus: docusaurus(pages), starlight: starlight(pages), hugo: hugo(pages) };
}
