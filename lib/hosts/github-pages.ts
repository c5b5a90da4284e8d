import { posix } from 'node:path';
import { stringify } from 'yaml';
import { generatedNote, type Host, type HostedSite, type HostFiles, limitError } from './host.ts';

const largestSite = 2 ** 30;

export const githubPages: Host = (site, report) => {
  report({
    severity: 'notice',
    code: 'no-negotiation',
    message: "GitHub Pages cannot negotiate: a page's URL always gives HTML, and only its .md URL gives Markdown.",
    hint: 'llms.txt and each page link to those URLs. For both from one URL, choose another host.',
  });
  const size = [...site.files.values()].reduce((sum, bytes) => sum + bytes, 0);
  if (size > largestSite) {
    const message = `The site has ${(size / largestSite).toFixed(2)} GB of files, and GitHub Pages takes 1 GB.`;
    report(limitError(message, 'Keep the largest files elsewhere and link to them.'));
  }
  if (site.contentFolder.includes('${{')) {
    report(limitError('A workflow would read the name of the content folder as an expression.', 'Rename the folder.'));
  }
  return {
    files: { 'pages.yml': workflow(site) },
    // Jekyll would drop `_trifold/`, and turn the Markdown into HTML.
    inExport: { '.nojekyll': '', ...redirectPages(site) },
    steps: [
      "GitHub Pages cannot negotiate: only a page's `.md` URL gives Markdown, and the audit will say so.",
      'Add Trifold to your `package.json`, and copy `pages.yml` to `.github/workflows/`.',
      'In the repository, under Settings, Pages, set the source to GitHub Actions. Then push to `main`.',
    ],
  };
};

/** Hrefs need no escaping here: all but their unreserved characters are percent-encoded. */
function redirectPages({ redirects, scheme, files, hosts }: HostedSite): HostFiles {
  const pages = new Map<string, string>();
  const taken = new Set(files.keys());
  const folders = new Set([...taken].flatMap(foldersOf));
  for (const { from, to } of redirects) {
    const url = scheme.origin + to;
    const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>Moved</title>
<link rel="canonical" href="${url}">
<meta name="robots" content="noindex">
<meta http-equiv="refresh" content="0; url=${to}">
<p>This page has moved to <a href="${to}">${url}</a>.</p>
</html>
`;
    // A folder's index answers in both slash forms.
    const file = from.slice(1) + (/\.(?:html|md)$/.test(from) ? '' : '/index.html');
    // On a host that can redirect, a file of that very name would be sent in place of the redirect.
    if (hosts.length > 1 && `/${file}` === from) continue;
    if (taken.has(file) || folders.has(file) || foldersOf(file).some((folder) => taken.has(folder))) continue;
    pages.set(file, file.endsWith('.md') ? `This page has moved to <${url}>.\n` : html);
    taken.add(file);
    for (const folder of foldersOf(file)) folders.add(folder);
  }
  return Object.fromEntries(pages);
}

function foldersOf(file: string): string[] {
  const folder = posix.dirname(file);
  return folder === '.' ? [] : [folder, ...foldersOf(folder)];
}

function workflow({ contentFolder }: HostedSite): string {
  const output = (step: string, name: string): string => `\${{ steps.${step}.outputs.${name} }}`;
  const steps = [
    // The dates of pages come from the whole history.
    { uses: 'actions/checkout@v4', with: { 'fetch-depth': 0 } },
    { uses: 'actions/setup-node@v4', with: { 'node-version': 22 } },
    { id: 'pages', uses: 'actions/configure-pages@v5' },
    { run: 'npm ci' },
    {
      run: 'npx --no -- trifold build --host github-pages --out out -- "$CONTENT"',
      env: { CONTENT: contentFolder, TRIFOLD_SITE_URL: output('pages', 'base_url') },
    },
    // Version 4 leaves out hidden folders, `.well-known` among them.
    { uses: 'actions/upload-pages-artifact@v3', with: { path: 'out' } },
    { id: 'deploy', uses: 'actions/deploy-pages@v4' },
  ];
  const environment = { name: 'github-pages', url: output('deploy', 'page_url') };
  const document = {
    name: 'Publish to GitHub Pages',
    on: { push: { branches: ['main'] }, workflow_dispatch: {} },
    permissions: { contents: 'read', pages: 'write', 'id-token': 'write' },
    concurrency: { group: 'pages', 'cancel-in-progress': false },
    jobs: { publish: { 'runs-on': 'ubuntu-latest', environment, steps } },
  };
  return `# ${generatedNote}\n${stringify(document, { lineWidth: 0 })}`;
}
