import { posix } from 'node:path';
import { stringify } from 'smol-toml';
import type { Report } from '../diagnostics/diagnostic.ts';
import { corsHeaders, type HeaderFields, immutable, securityHeaders } from '../http/headers.ts';
import { encodePath, hashedFolder } from '../http/urls.ts';
import { bundle } from './bundle.ts';
import { edgeSite } from './edge/site.ts';
import { figure, generatedNote, type Host, type HostedSite, limitError } from './host.ts';
import { type Lines, lines } from './lines.ts';

const mostInFolder = 54_000;

export const netlify: Host = async (site, report) => {
  checkNames(site, report);
  const { basePath } = site.scheme;
  const assets = `${basePath}/${hashedFolder}/*`;
  // Hashed assets need no routing, and each run of the function counts against the plan.
  const config = { path: '/*', excludedPath: [assets, '/.netlify/*'], onError: 'bypass' };
  const code = `export default create(${JSON.stringify(edgeSite(site))});\nexport const config = ${JSON.stringify(config)};`;
  const toml = {
    build: {
      publish: site.outName,
      edge_functions: `${site.outName}-deploy/netlify/edge-functions`,
      processing: { html: { pretty_urls: false } },
    },
  };
  // The author's own rules, from `public/`, stand first.
  const after = (file: string, ...rules: Lines[]): string =>
    lines(site.files.has(file) && site.read(file), `# ${generatedNote}`, rules, '');
  const headers = (path: string, fields: HeaderFields): string[] => [
    path,
    ...Object.entries(fields).map(([name, value]) => `  ${name}: ${value}`),
  ];
  return {
    files: {
      'edge-functions/trifold.js': await bundle('edge/edge-function', code),
      'netlify.toml': stringify(toml),
    },
    inExport: {
      _headers: after(
        '_headers',
        headers('/*', securityHeaders),
        headers(assets, { 'Cache-Control': immutable, ...corsHeaders }),
      ),
      _redirects: after(
        '_redirects',
        site.redirects.map(({ from, to }) => `${basePath}${encodePath(from)} ${to} 308`),
        basePath !== '' && `${basePath}/* /:splat 200`,
      ),
    },
    steps: [
      'Copy `netlify.toml` to the folder that holds the export, or add its settings to your own. Once is enough.',
      'There, run `npx netlify-cli deploy --prod --no-build`. Or let Netlify build from your repository, with this build as its command.',
    ],
  };
};

function checkNames({ files }: HostedSite, report: Report): void {
  const rename = 'Rename the file, or give the page another "slug".';
  const lowered = new Map<string, string>();
  const counts = new Map<string, number>();
  for (const file of files.keys()) {
    const [twin, folder] = [lowered.get(file.toLowerCase()), posix.dirname(file)];
    if (/[#?]/.test(file)) report(limitError(`/${file} has a # or ? in its name, which Netlify refuses.`, rename));
    if (twin) report(limitError(`/${twin} and /${file} differ only in case, which Netlify ignores.`, rename));
    lowered.set(file.toLowerCase(), file);
    counts.set(folder, (counts.get(folder) ?? 0) + 1);
  }
  for (const [folder, count] of counts) {
    if (count <= mostInFolder) continue;
    const message = `${posix.join('/', folder)} has ${figure(count)} files, and Netlify takes ${figure(mostInFolder)} in a folder.`;
    report(limitError(message, 'Move some of its pages into folders of their own.'));
  }
}
