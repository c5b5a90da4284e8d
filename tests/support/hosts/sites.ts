import { readFileSync, renameSync } from 'node:fs';
import path from 'node:path';
import { writeHosts } from '../../../lib/build/deploy.ts';
import { openProject } from '../../../lib/build/project.ts';
import { hostNames } from '../../../lib/config/host-names.ts';
import { exportProject, page } from '../compile.ts';
import { type Files, writeFiles } from '../folders.ts';

/** Names that a host might take for a file, a script, a variable, a pattern or a directive. */
const oddNames = [
  'q&a',
  'my page',
  '日本',
  '100%',
  '%41',
  'c++',
  'v1.2',
  'styles.css',
  'setup.pl',
  'feed',
  'constructor',
  'index/a',
  'llms-full.txt',
  '$uri;',
  '{env.HOME}',
  `"it's" [a]*(b)`,
];

export function oddSite(moreNames: string[] = []): Files {
  const redirect_from = ['/old', '/old page.html', '/古い', '/x"; return 500; $1 {path} `id` [L] %{HTTP_HOST}', '/a.*'];
  return {
    'index.md': '# Home',
    'a.md': page({ title: '✓ 日本', redirect_from }, 'Text ![](figure.png)'),
    'a/b.md': '# B',
    '古都.md': page({ title: 'Capital', redirect_from: ['/capital'] }),
    'blog/post.md': page({ title: 'Post', date: '2024-01-01' }, 'News'),
    'figure.png': 'Image',
    'public/CNAME': 'example.org',
    'public/PHOTO.JPG': 'Image',
    'public/data.unknown': 'Data',
    'public/notes.md': 'No page',
    'public/demo/index.html': '<script>alert(1)</script>',
    ...Object.fromEntries([...oddNames, ...moreNames].map((name, index) => [`${name}.md`, `Page ${index}`])),
  };
}

/**
 * Writes a project's export and its hosts' folders as a build would, in a fraction of the time.
 *
 * @param manifest Fields to set in the export's manifest first.
 */
export async function exportForHosts(cwd: string, manifest: object = {}, names = hostNames) {
  const out = await exportProject(cwd);
  const file = '_trifold/export.json';
  writeFiles(out, {
    [file]: JSON.stringify({ ...JSON.parse(readFileSync(path.join(out, file), 'utf8')), ...manifest }),
  });
  const project = await openProject({ cwd }, () => {});
  const written = await writeHosts(names, { project, exported: out, parent: `${out}-deploy` }, () => {});
  for (const { name, folder } of written) renameSync(folder, path.join(`${out}-deploy`, name));
  return out;
}
