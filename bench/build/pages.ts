import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parse } from 'yaml';
import { z } from 'zod';
import { nextDocs } from '../measure.ts';

/** Pages by their file name. */
export type Pages = ReadonlyMap<string, string>;

const frontMatter = z.object({ title: z.coerce.string(), description: z.string().optional() });
const fence = /^([ \t>]*)(`{3,})(\w*)[^`\n]*\n(.*?\n)??[ \t>]*\2`*[ \t]*$/gms;
const notPlain =
  /(`+)[^`\n]+\1|<\/?[A-Z]\w*(?:[^<>"{]|"[^"]*"|\{\[.*?\n\s*\]\}|\{[^}]*\}+)*>|\{\/\*.*?\*\/\}|!\[[^\]]*\]\([^)]*\)/gs;

/** The Next docs as Markdown that every tool reads alike: no components, no images, and only a language after a fence. */
export function plainPages(): Pages {
  const names = readdirSync(nextDocs, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.md'));
  return new Map(
    names.sort().map((name) => {
      const [, head = '', body = ''] =
        /^---\n(.*?)\n---\n(.*)$/s.exec(readFileSync(path.join(nextDocs, name), 'utf8')) ?? [];
      const blocks: string[] = [];
      const plain = body
        .replace(
          fence,
          (_, margin, ticks, language, code = '') =>
            `\0${blocks.push(`${margin}${ticks}${language}\n${code}${margin}${ticks}`) - 1}\0`,
        )
        .replace(notPlain, (found) => (found.startsWith('`') ? found : ''))
        .replaceAll('](/docs/', '](/')
        .replace(/\0(\d+)\0/g, (_, index) => blocks[index] ?? '');
      const fields = Object.entries(frontMatter.parse(parse(head))).map(
        ([key, value]) => `${key}: ${JSON.stringify(value)}\n`,
      );
      return [name.replace(/(^|[\\/])\d+-/g, '$1'), `---\n${fields.join('')}---\n${plain}`];
    }),
  );
}

/** So many copies side by side. Each page, and each of its code blocks, differs from its other copies. */
export function manyTimes(pages: Pages, copies: number): Pages {
  const all = Array.from({ length: copies }, (_, copy) =>
    [...pages].map(([name, text]): [string, string] => {
      if (copy === 0) return [name, text];
      const own = text
        .replace(fence, (whole, margin) => whole.replace('\n', `\n${margin}// Copy ${copy}\n`))
        .replace(/^title: "/m, `$&Copy ${copy}: `)
        .replaceAll('](/', `](/copy${copy}/`);
      return [`copy${copy}/${name}`, own];
    }),
  );
  return new Map(all.flat());
}

export function writeFiles(folder: string, files: Iterable<readonly [name: string, text: string]>): void {
  for (const [name, text] of files) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
}
