// Compares built pages with their sources. Usage: npm run bench:fidelity -- [--faults] [folder]...
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { checkSite } from '../lib/build/check.ts';
import { Steps } from '../lib/build/steps.ts';
import { variantFile } from '../lib/http/urls.ts';
import { leftoverIn, readHtml, readMarkdown } from './fidelity/output.ts';
import { readSource, wordsOf } from './fidelity/source.ts';
import { cli, measure, nextDocs } from './measure.ts';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { faults: { type: 'boolean' } } });

class Share {
  found = 0;
  all = 0;
  private readonly target: number;

  constructor(target: number) {
    this.target = target;
  }

  /** Counts each wanted item that the output has, as often as it has it, and returns the others. */
  count(wanted: readonly string[], given: readonly string[]): string[] {
    const left = new Map<string, number>();
    for (const item of given) left.set(item, (left.get(item) ?? 0) + 1);
    const missing = wanted.filter((item) => (left.set(item, (left.get(item) ?? 0) - 1).get(item) ?? 0) < 0);
    this.all += wanted.length;
    this.found += wanted.length - missing.length;
    return missing;
  }

  get isMet(): boolean {
    return this.found >= this.all * this.target;
  }

  toString(): string {
    return `${this.all === 0 ? 100 : Math.floor((this.found / this.all) * 10_000) / 100}%${this.isMet ? '' : ' (missed)'}`;
  }
}

async function judge(folder: string, cwd: string): Promise<void> {
  const [code, clean] = [new Share(1), new Share(0.99)];
  const words = { html: new Share(0.995), markdown: new Share(0.995) };
  // Trifold is only asked which file became which page.
  const { site } = await checkSite({ cwd, dir: folder }, new Steps());
  for (const page of site.index.pages) {
    if (page.source === undefined) continue;
    const read = (variant: 'html' | 'markdown'): string =>
      readFileSync(path.join(cwd, 'out', variantFile(site.index.scheme, page.path, variant)), 'utf8');
    const fault = (message: string): void => {
      if (values.faults) console.error(`${page.source}: ${message}`);
    };
    const source = readSource(readFileSync(path.join(folder, page.source), 'utf8'));
    const outputs = { html: readHtml(read('html')), markdown: readMarkdown(read('markdown')) };
    for (const format of ['html', 'markdown'] as const) {
      for (const block of code.count(source.code, outputs[format].code))
        fault(`code changed in ${format}: ${JSON.stringify(block.slice(0, 80))}`);
      const missing = words[format].count(wordsOf(source.prose[format]), wordsOf(outputs[format].text));
      if (missing.length > 0) fault(`words missing in ${format}: ${missing.slice(0, 20).join(' ')}`);
    }
    const leftover = leftoverIn(outputs.markdown) ?? leftoverIn(outputs.html);
    if (clean.count(['clean'], leftover ? [] : ['clean']).length > 0) fault(`syntax left: ${leftover}`);
  }
  const name = path.relative(path.join(folder, '../..'), folder);
  console.log(`| ${[name, clean.all, code.all / 2, code, words.html, words.markdown, clean].join(' | ')} |`);
  if (clean.all === 0 || [code, clean, words.html, words.markdown].some(({ isMet }) => !isMet)) process.exitCode = 1;
}

console.log('| Folder | Pages | Code blocks | Code unchanged | Words in HTML | Words in Markdown | Clean pages |');
console.log('|---|--:|--:|--:|--:|--:|--:|');
for (const folder of positionals.length > 0 ? positionals.map((given) => path.resolve(given)) : [nextDocs]) {
  const cwd = mkdtempSync(path.join(tmpdir(), 'trifold-bench-'));
  try {
    await measure(process.execPath, [cli, 'build', folder], cwd);
    await judge(folder, cwd);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
