// A site under a base path, on a server that has other things to do.
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { projectWith } from '../support/compile.ts';
import { writeFiles } from '../support/folders.ts';
import { checks } from '../support/hosts/checks.ts';
import { apache, caddy, nginx } from '../support/hosts/servers.ts';
import { siteAt } from '../support/hosts/site.ts';
import { exportForHosts, oddSite } from '../support/hosts/sites.ts';
import { get } from '../support/processes.ts';

let out: string;
beforeAll(async () => {
  const project = projectWith(oddSite(['c#', 'why?']), { siteUrl: 'https://example.org/p/docs' });
  out = await exportForHosts(project, ['nginx', 'caddy', 'apache']);
  writeFiles(out, { '.git/config': 'Private', 'a/.env': 'Private' });
});

test.each([
  ['nginx', () => nginx(out, { own: 'location / { return 418; }' }), 418],
  ['caddy', () => caddy(out, { own: 'handle /app {\nrespond 418\n}' }), 418],
  ['apache', () => apache(out, { mount: '/p/docs' }), 404],
])('%s serves the site, and leaves the rest alone', async (_name, launch, status) => {
  const server = await launch();
  onTestFinished(() => server.stop());
  const site = siteAt(out, server.url);
  for (const area of ['Accept', 'Link', 'Types and charsets', 'Other slash form', '404 in each format', 'Base path']) {
    if (area !== 'Base path' || status === 404) await checks[area](site);
  }
  for (const hidden of ['/.git/config', '/a/.env']) expect((await site.ask(site.base + hidden)).status).toBe(404);

  const other = await get(server.url, '/app');
  expect(other.status).toBe(status);
  for (const name of ['vary', 'link', 'x-frame-options', 'access-control-allow-origin'])
    expect(other.headers).not.toHaveProperty(name);
});
