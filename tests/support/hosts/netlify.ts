// The Edge Function runs on Deno. Its context, and the platform behind that, are stand-ins.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parse } from 'smol-toml';
import { checkout, folderWith } from '../folders.ts';
import { freePort, listening, start } from '../processes.ts';
import { deployed, isFile, standIn, stored, targetOf, together } from './launch.ts';

const rulesOf = (file: string) =>
  readFileSync(file, 'utf8')
    .split('\n')
    .filter((line) => line.trim() !== '' && !line.startsWith('#'));

/** What the `*` of a rule's path stands for, if the rule matches. A trailing slash makes no difference. */
function splatOf(rule: string, pathname: string) {
  if (rule.endsWith('*')) return pathname.startsWith(rule.slice(0, -1)) ? pathname.slice(rule.length - 1) : undefined;
  return rule === pathname.replace(/\/$/, '') ? '' : undefined;
}

/** Files come before rules. `/a` finds `a.html`, and the slash form follows the file. */
function platform(root: string) {
  const find = (pathname: string) => {
    const stem = root + decodeURIComponent(pathname).replace(/\/$/, '');
    return [stem, `${stem}.html`, `${stem}/index.html`].find(isFile);
  };
  const redirects = rulesOf(`${root}/_redirects`).map((line) => line.split(' '));
  const headerRules = rulesOf(`${root}/_headers`);

  return standIn((request) => {
    const { pathname, query } = targetOf(request);
    let file = find(pathname);
    const slashed = file?.endsWith('/index.html') && !pathname.endsWith('/index.html');
    if (file && slashed !== pathname.endsWith('/')) {
      return { status: 301, headers: { location: slashed ? `${pathname}/` : pathname.slice(0, -1) } };
    }
    const rule = !file && redirects.find(([from]) => splatOf(from, pathname) !== undefined);
    if (rule) {
      const to = rule[1].replace(':splat', () => splatOf(rule[0], pathname));
      if (rule[2] !== '200') return { status: Number(rule[2]), headers: { location: to + query } };
      file = find(to);
    }
    const sent = file ? stored(file, request.headers['if-none-match']) : { ...stored(`${root}/404.html`), status: 404 };
    let applies = false;
    for (const line of headerRules) {
      const [, name, value] = /^\s+([^:]+): (.*)/.exec(line) ?? [];
      if (!name) applies = splatOf(line, pathname) !== undefined;
      else if (applies) sent.headers[name.toLowerCase()] = value;
    }
    return sent;
  });
}

export async function netlify(out: string) {
  const { build } = parse(readFileSync(deployed(out, 'netlify', 'netlify.toml'), 'utf8'));
  const origin = await platform(path.join(out, '..', build.publish));
  const code = path.join(out, '..', build.edge_functions, 'trifold.js');
  const port = await freePort();
  const folder = folderWith({
    'main.js': `import handler, { config } from ${JSON.stringify(pathToFileURL(code))};
      const matches = (pathname, { url }) => new URLPattern({ pathname }).test(url);
      const next = async (request, { sendConditionalRequest } = {}) => {
        const { pathname, search } = new URL(request.url);
        const headers = new Headers(request.headers);
        if (!sendConditionalRequest) headers.delete('If-None-Match');
        return fetch('${origin.url}' + pathname + search, { method: request.method, headers, redirect: 'manual' });
      };
      Deno.serve({ hostname: '127.0.0.1', port: ${port} }, async (request) => {
        const runs = matches(config.path, request) && !config.excludedPath.some((path) => matches(path, request));
        return (runs && (await handler(request, { next }))) || next(request, { sendConditionalRequest: true });
      });`,
  });
  const deno = denoBinary();
  const args = ['run', '--no-remote', '--no-npm', '--no-config', '--no-prompt', '--allow-net=127.0.0.1', 'main.js'];
  const env = { DENO_DIR: folder, DENO_NO_UPDATE_CHECK: '1', NO_PROXY: '*', no_proxy: '*' };
  return together(await listening(start(deno, args, folder, env), port), origin);
}

/** From the platform's own package, so that it is found whether or not install scripts have run. */
function denoBinary() {
  const packages = path.join(checkout, 'node_modules/@deno');
  return readdirSync(packages)
    .map((name) => path.join(packages, name, 'deno'))
    .find(isFile);
}
