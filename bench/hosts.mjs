// What negotiation costs on each real server: a page's URL against the same bytes from its file's URL.
// Run with `npx tsx bench/hosts.mjs [seconds]`. It needs nginx, Caddy, Apache and wrk.
import { projectWith } from '../tests/support/compile.ts';
import { removeFolders } from '../tests/support/folders.ts';
import { apache, caddy, nginx } from '../tests/support/hosts/servers.ts';
import { exportForHosts } from '../tests/support/hosts/sites.ts';
import { start } from '../tests/support/processes.ts';

const seconds = Number(process.argv[2] ?? 5);
const browser = 'text/html,application/xhtml+xml,application/xml;q=0.9,image/avif,image/webp,image/apng,*/*;q=0.8';
const requests = {
  'page, browser': ['/a', browser],
  'HTML file': ['/a.html', browser],
  'page, agent': ['/a', 'text/markdown, text/html, */*'],
  'Markdown file': ['/a.md', '*/*'],
};

async function rateOf(url, accept) {
  const { stdout } = await start('wrk', ['-t1', '-c16', `-d${seconds}s`, '-H', `Accept: ${accept}`, url], '.').ended;
  if (stdout.includes('Non-2xx')) throw new Error(`${url} failed.\n${stdout}`);
  return Math.round(Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)?.[1]));
}

const servers = { nginx, caddy, apache };
const rates = {};
try {
  const project = projectWith({ 'index.md': '# Home', 'a.md': `# A\n\n${'A paragraph of text.\n\n'.repeat(200)}` });
  const out = await exportForHosts(project, Object.keys(servers));
  for (const [name, launch] of Object.entries(servers)) {
    const server = await launch(out);
    rates[name] = {};
    try {
      for (const [label, [path, accept]] of Object.entries(requests))
        rates[name][label] = await rateOf(server.url + path, accept);
    } finally {
      await server.stop();
    }
  }
} finally {
  removeFolders();
}
console.log('Requests a second, over 16 connections:');
console.table(rates);
