// The command itself. Each fault has its test beside the source, and the conformance suite audits every host.
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { projectWith } from '../support/compile.ts';
import { checkout } from '../support/folders.ts';
import { cachingProxy, nginx } from '../support/hosts/servers.ts';
import { exportForHosts } from '../support/hosts/sites.ts';
import { freePort, trifold } from '../support/processes.ts';

let server: Awaited<ReturnType<typeof nginx>>;
beforeAll(async () => {
  const port = await freePort();
  const project = projectWith({ 'index.md': '# Home', 'a.md': '# A' }, { siteUrl: `http://127.0.0.1:${port}` });
  server = await nginx(await exportForHosts(project, ['nginx']), { port });
});
afterAll(() => server?.stop());

test('a sound site passes', async () => {
  const { status, stdout, stderr } = await trifold(['audit', server.url], checkout);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toMatch(/^passed +accept$[\s\S]*Audited 2 pages .*: no problems/m);
});

test('a real cache that ignores Vary fails, with what was sent and what came back', async () => {
  const proxy = await cachingProxy(server.url, { ignoresVary: true });
  onTestFinished(() => proxy.stop());
  const { status, stdout, stderr } = await trifold(['audit', proxy.url, '--json'], checkout);
  expect(status).toBe(1);
  expect(stderr).toMatch(
    /error +mixed-variants[\s\S]*Sent .*Accept: text\/html.*\n.*Received .*text\/markdown.*X-Cache: HIT/,
  );
  const { ok, checks, diagnostics } = JSON.parse(stdout);
  expect({ ok, checks }).toMatchObject({ ok: false, checks: { caches: 'failed', accept: 'skipped', feeds: 'passed' } });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toMatchObject([
    { code: 'mixed-variants', evidence: [{ sent: { Accept: 'text/markdown' } }, { received: { 'X-Cache': 'HIT' } }] },
  ]);
});

test('a malformed URL is wrong usage', async () => {
  expect(await trifold(['audit', 'docs'], checkout)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('invalid-url'),
  });
});
