import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gzipSync } from 'node:zlib';
import type Axe from 'axe-core';
import { type Browser, type BrowserContextOptions, chromium, type Page } from 'playwright-core';

declare const axe: typeof Axe;

export const desktop = { viewport: { width: 1440, height: 800 } };
export const phone = { viewport: { width: 360, height: 740 }, hasTouch: true };

/** The system's Chromium, or the one that `CHROMIUM` names. */
export function launchBrowser() {
  const usual = ['/usr/bin/chromium', '/usr/bin/chromium-browser', '/usr/bin/google-chrome'];
  const executablePath = process.env.CHROMIUM ?? usual.find(existsSync);
  if (!executablePath) throw new Error('These tests need Chromium. Install it, or set CHROMIUM to its path.');
  return chromium.launch({ executablePath });
}

/** A new reader's tab, with all that it asks for and all that goes wrong in it. Other sites are never contacted. */
export async function openTab(browser: Browser, origin: string, options: BrowserContextOptions = {}) {
  const permissions = ['clipboard-read', 'clipboard-write'];
  const context = await browser.newContext({ ...desktop, permissions, ...options });
  context.setDefaultTimeout(60_000);
  const tab = await context.newPage();
  const requests: string[] = [];
  const faults: string[] = [];
  await context.route(
    (url) => url.origin !== origin,
    (route) => {
      faults.push(`Asked for ${route.request().url()}`);
      return route.abort();
    },
  );
  context.on('request', (request) => requests.push(request.url()));
  context.on('weberror', (error) => faults.push(String(error.error())));
  context.on('console', (message) => {
    if (message.type() === 'error') faults.push(`${message.text()} ${message.location().url}`);
  });
  return { tab, context, requests, faults };
}

const axeSource = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

/** What axe finds against WCAG 2.2 AA on a page as it is now. */
export async function violationsOf(tab: Page): Promise<string[]> {
  if (!(await tab.evaluate('"axe" in window'))) await tab.evaluate(axeSource);
  return tab.evaluate(async () => {
    const runOnly = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa', 'wcag22aa'];
    const { violations } = await axe.run({ runOnly: { type: 'tag', values: runOnly }, resultTypes: ['violations'] });
    return violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.target} ${node.failureSummary}`));
  });
}

/** By how many pixels a page is wider than its window. */
export function overflowOf(tab: Page) {
  return tab.evaluate(() => Math.max(0, document.documentElement.scrollWidth - document.documentElement.clientWidth));
}

/** The size of each URL's content when gzipped, whatever the server would send. */
export async function gzippedSizes(urls: Iterable<string>) {
  const sizes = new Map<string, number>();
  for (const url of new Set(urls)) {
    const response = await fetch(url);
    if (!response.ok) throw new Error(`${url} answers ${response.status}.`);
    sizes.set(url, gzipSync(await response.arrayBuffer()).length);
  }
  return sizes;
}
