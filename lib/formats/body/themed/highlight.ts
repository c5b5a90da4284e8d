import type { RootContent } from 'hast';
import { LRUCache } from 'lru-cache';
import type { refractor } from 'refractor/core';

/** A stretch of code in one colour. The colour is the class that the stylesheet knows it by, or `''` for none. */
export type Run = [colour: string, text: string];
export type Highlighter = (code: string, language: string) => readonly Run[];

/** Prism's many kinds of token come down to a few colours, with names of one letter, as a page may have thousands. */
const colours = new Map(
  Object.entries({
    c: 'comment prolog doctype cdata shebang blockquote coord',
    k: 'keyword atrule rule important directive title shell-symbol',
    s: 'string char attr-value regex url template-punctuation code-snippet inserted scalar',
    n: 'number boolean constant symbol entity null nil datetime variable',
    f: 'function function-variable method macro decorator annotation',
    t: 'tag class-name builtin selector namespace section table',
    p: 'property attr-name key literal-property string-property header-name',
    d: 'deleted',
    '': 'interpolation script plain-text style',
  }).flatMap(([colour, kinds]) => kinds.split(' ').map((kind) => [kind, colour] as const)),
);

/** Names that authors use and Prism lacks. */
const aliases = new Map(
  Object.entries({
    bash: 'zsh console terminal shellscript fish',
    javascript: 'mjs cjs node',
    typescript: 'mts cts',
    json5: 'jsonc jsonl',
    markdown: 'mdx mdoc markdoc',
    markup: 'vue svelte astro htm go-html-template',
    cpp: 'c++',
    csharp: 'c#',
    go: 'golang',
    rust: 'rs',
    ini: 'env dotenv conf',
    powershell: 'ps1 pwsh',
    batch: 'bat cmd',
    hcl: 'tf terraform',
    django: 'jinja',
  }).flatMap(([language, names]) => names.split(' ').map((name) => [name, language] as const)),
);

/** Some grammars take time out of all proportion on minified code or data. */
const longestLine = 2000;

const known = new LRUCache<string, Run[]>({ maxSize: 2_000_000, sizeCalculation: (_runs, key) => key.length });

/** A highlighter for these languages. */
export async function loadHighlighter(languages: Iterable<string>): Promise<Highlighter> {
  const { refractor: prism } = await import('./usual-grammars.ts');
  // The rest come all at once, as some extend others.
  if ([...languages].some((language) => !prism.registered(grammarOf(language)))) await import('refractor/all');
  return (code, language) => {
    const key = `${language}\n${code}`;
    const runs = known.get(key) ?? highlight(prism, code, grammarOf(language));
    known.set(key, runs);
    return runs;
  };
}

function grammarOf(language: string): string {
  return aliases.get(language.toLowerCase()) ?? language.toLowerCase();
}

function highlight(prism: typeof refractor, code: string, language: string): Run[] {
  const isGrammar = prism.registered(language) && typeof prism.languages[language] === 'object';
  if (!isGrammar || code.split('\n').some((line) => line.length > longestLine)) return [['', code]];

  const runs: Run[] = [];
  const collect = (node: RootContent, colour: string): void => {
    if (node.type === 'text') {
      const last = runs.at(-1);
      if (last?.[0] === colour) last[1] += node.value;
      else runs.push([colour, node.value]);
    } else if (node.type === 'element') {
      const { className } = node.properties;
      const kind = Array.isArray(className) ? className.find((name) => colours.has(String(name))) : undefined;
      for (const child of node.children) collect(child, colours.get(String(kind)) ?? colour);
    }
  };
  for (const node of prism.highlight(code, language).children) collect(node, '');
  // A grammar's hooks can rewrite the text, and colour is not worth a changed example.
  return runs.map(([, text]) => text).join('') === code ? runs : [['', code]];
}
