import type { Browser, BrowserContextOptions } from 'playwright-core';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchBrowser, openTab } from './browser.ts';
import { exportProject, projectWith } from './compile.ts';
import { freePort, served } from './processes.ts';

/**
 * Serves a site with search below `/kiln` for the tests of a file, and fails each test in whose tabs something goes
 * wrong. So every test also covers a base path, and the policy that `serve` sends.
 */
export async function browsedSite(files, config, expectedFault?: RegExp) {
  const port = await freePort();
  const base = `http://127.0.0.1:${port}/kiln`;
  const opened: Awaited<ReturnType<typeof openTab>>[] = [];
  let browser: Browser;
  let server: Awaited<ReturnType<typeof served>>;

  beforeAll(async () => {
    const cwd = projectWith(files, { ...config, siteUrl: base, search: true });
    await exportProject(cwd);
    [server, browser] = await Promise.all([served(cwd, port), launchBrowser()]);
  });
  afterAll(() => Promise.all([browser?.close(), server?.stop()]));
  afterEach(async () => {
    const tabs = opened.splice(0);
    await Promise.all(tabs.map(({ context }) => context.close()));
    expect(tabs.flatMap(({ faults }) => faults).filter((fault) => !expectedFault?.test(fault))).toEqual([]);
  });

  /** Opens a path of the site, or a whole URL, as a new reader. */
  async function visit(page: string, options?: BrowserContextOptions) {
    const url = new URL(page.startsWith('/') ? base + page : page);
    const reader = await openTab(browser, url.origin, options);
    opened.push(reader);
    await reader.tab.goto(url.href);
    return reader;
  }

  return { base, visit, browser: () => browser };
}
