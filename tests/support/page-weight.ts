import { gzipSync } from 'node:zlib';
import type { Browser } from 'playwright-core';
import { gzippedSizes, openTab } from './browser.ts';

const sum = (sizes: Iterable<number>): number => [...sizes].reduce((total, size) => total + size, 0);

/** In gzipped bytes: what a first visit to a page loads, how much of that is script, and what a search then adds. */
export async function weigh(browser: Browser, url: string, query: string) {
  const { tab, context, requests, faults } = await openTab(browser, new URL(url).origin);
  try {
    await tab.goto(url, { waitUntil: 'networkidle' });
    // A browser with no window does not ask for the icon.
    const icon = await tab.$eval('link[rel=icon][type]', (link: HTMLLinkElement) => link.href);
    const inline = await tab.$$eval('script:not([src], [type])', (scripts) => scripts.map((one) => one.textContent));
    const files = await gzippedSizes([...requests.splice(0), icon]);
    const scripts = [...files].flatMap(([name, size]) => (name.endsWith('.js') ? size : []));

    await tab.keyboard.press('/');
    await tab.keyboard.insertText(query);
    const firstResult = await tab.locator('.search [role=option]').first().getAttribute('href');
    return {
      files,
      page: sum(files.values()),
      script: sum(scripts) + gzipSync(inline.join('')).length,
      search: sum((await gzippedSizes(requests)).values()),
      firstResult,
      faults,
    };
  } finally {
    await context.close();
  }
}
