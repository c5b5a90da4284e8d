// Times cold builds of a site with two languages and two versions against a plain one with as many pages.
// Usage: npm run bench:editions -- [pages in each edition] [runs]
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { cli, machine, measure, median, nextDocs } from './measure.ts';

const [size = 190, runs = 3] = process.argv.slice(2).map(Number);
const sample = readdirSync(nextDocs, { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.md'))
  // A page that only includes another would lose it in a part of the docs.
  .filter((name) => !/^source:/m.test(readFileSync(path.join(nextDocs, name), 'utf8')))
  .sort()
  .slice(0, size);

const editions = { languages: ['en', 'fr'], versions: ['v2', 'v1'] };

/** Each has the same pages in four folders. In the plain site, those are sections. */
const sites = [
  { name: 'Plain', config: { languages: [] }, translatesEvery: 1 },
  { name: 'Languages and versions', config: editions, translatesEvery: 1 },
  { name: 'The same, half untranslated', config: editions, translatesEvery: 2 },
].map((site) => ({ ...site, seconds: [] as number[], pages: 0 }));

// The sites take turns, so that a slow spell of the machine falls on each.
for (let run = 0; run < runs; run++) {
  for (const site of sites) {
    const cwd = mkdtempSync(path.join(tmpdir(), 'trifold-bench-'));
    try {
      for (const folder of ['', 'v1', 'fr', 'fr/v1']) {
        const names = sample.filter((_, index) => !folder.startsWith('fr') || index % site.translatesEvery === 0);
        for (const name of names) cpSync(path.join(nextDocs, name), path.join(cwd, 'content', folder, name));
      }
      writeFileSync(path.join(cwd, 'trifold.config.json'), JSON.stringify(site.config));
      site.seconds.push((await measure(process.execPath, [cli, 'build', '--json'], cwd)).seconds);
      const exported = readdirSync(path.join(cwd, 'out'), { recursive: true, encoding: 'utf8' });
      site.pages = exported.filter((name) => name.endsWith('.html') && path.basename(name) !== '404.html').length;
    } finally {
      rmSync(cwd, { recursive: true, force: true });
    }
  }
}

const row = (name: string, ...cells: string[]): void =>
  console.log(name.padEnd(30) + cells.map((cell) => cell.padStart(10)).join(''));
const perPage = sites.map(({ seconds, pages }) => (median(seconds) * 1000) / pages);
console.log(`Cold builds, median of ${runs}, on ${machine()}\n`);
row('', 'Pages', 'Whole', 'Per page', 'Ratio');
for (const [index, { name, pages, seconds }] of sites.entries()) {
  const [own = 0, plain = 0] = [perPage[index], perPage[0]];
  row(name, String(pages), `${median(seconds).toFixed(1)} s`, `${own.toFixed(1)} ms`, `${(own / plain).toFixed(2)} ×`);
}
