/* What a source file says, found line by line, with nothing of Trifold's and no knowledge of how a dialect nests. */

export interface Source {
  code: string[];
  /** The prose for people and for agents, which differ by the blocks that are marked for one of them. */
  prose: { html: string; markdown: string };
}

const frontMatter = /^\s*(?:---\n.*?\n---|\+\+\+\n.*?\n\+\+\+|\{\n.*?\n\})[ \t]*(?:\n|$)/s;
const fenceStart = /^((?:[ \t>]|[-*+:] |\d+[.)] )*)(`{3,}(?=[^`]*$)|~{3,})(.*)$/;
const tagStart = /^(\s*)(?:\{%-? *highlight\b.*%\}|\{\{< *(?:highlight|code[\w-]*)\b.*[^/]>\}\})\s*$/;
const tagEnd = /^\s*(?:\{%-? *endhighlight|\{\{< *\/ *(?:highlight|code))/;

export function readSource(file: string): Source {
  const lines = file
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replace(frontMatter, '')
    .split('\n');
  const code: string[] = [];
  const prose: string[] = [];
  /** What is left open by the lines so far: code in a comment or an exported string is not shown as it is. */
  let hidden: RegExp | undefined;
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] ?? '';
    const [, margin = '', fence, info = ''] = fenceStart.exec(line) ?? tagStart.exec(line) ?? [];
    if (hidden || (fence === undefined && !tagStart.test(line))) {
      hidden = hidden ? (hidden.test(line) ? undefined : hidden) : hiddenBy(line);
      prose.push(line);
      continue;
    }
    const closer = fence ? new RegExp(`^[ \\t>]{0,${margin.length + 3}}${fence}${fence[0]}*\\s*$`) : tagEnd;
    // A fence that is never closed ends with the indented block that holds it.
    const isOutside = (other: string): boolean => margin.length >= 4 && /^\S/.test(other) && !/^[>`~]/.test(other);
    const length = lines.slice(index + 1).findIndex((other) => closer.test(other) || (fence && isOutside(other)));
    const inside = lines.slice(index + 1, length < 0 ? undefined : index + 1 + length);
    const indent = new RegExp(`^[ \\t${margin.includes('>') ? '>' : ''}]{0,${margin.length}}`);
    const text = inside
      .filter((other) => fence || !/^\{% *(?:end)?raw *%\}$/.test(other))
      .map((other) => other.replace(indent, ''));
    // The first holds markup, and the second is drawn as a formula.
    if (info === 'mdx-code-block') prose.push(...text);
    else if (info !== 'math') code.push(text.join('\n'));
    prose.push('');
    index += inside.length + (closer.test(lines[index + 1 + length] ?? '') ? 1 : 0);
  }
  const text = prose.join('\n');
  return {
    code,
    prose: {
      html: proseOf(text, /AgentsOnly/, 'agents'),
      markdown: proseOf(text, /(?:People|Humans)Only/, 'people|humans'),
    },
  };
}

function hiddenBy(line: string): RegExp | undefined {
  if (/^\s*<!--/.test(line) && !line.includes('-->')) return /-->/;
  if (/^\s*\{\/\*/.test(line) && !line.includes('*/}')) return /\*\/\}/;
  return /^export const \w+ = `[^`]*$/.test(line) ? /(?<!\\)`;?$/ : undefined;
}

/** Braces that pair, so many deep. */
function braces(depth: number): string {
  return String.raw`\{(?:[^{}]${depth > 1 ? `|${braces(depth - 1)}` : ''})*\}`;
}

/** Markup and instructions, as against what the reader is to see. A code span is matched first, and so kept. */
const notProse = [
  /<!--.*?-->|\{\/\*.*?\*\/\}/,
  /<(?<raw>script|style)\b.*?<\/\k<raw>>/,
  /^import\s[^;]*?['"][^'"\n]+['"];?$|^export const \w+ = `(?:[^`\\]|\\.)*`|^export\s.*?(?:\n\n(?=\S)|$(?!.))/,
  new RegExp(String.raw`</?[A-Za-z][\w.:-]*(?:\s+(?:[^<>"'{}]|"[^"]*"|'[^']*'|${braces(8)})*)?/?>`),
  /\{\{[<%].*?[>%]\}\}|\{%.*?%\}|\{\{ *(?:site|page)\.[^}]*\}\}/,
  /!\[[^\]]*(?=\])|\]\((?:[^()]|\([^()]*\))*\)|\]\[[^\]\n]*\]|^ *\[[^^\]\n][^\]\n]*\]: *\S[^\n]*$|\[\^[^\]\s]+\]/,
  /\{:? *[#.][^{}\n]*\}|\{:? *[\w-]+=[^{}\n]*\}|(?<!\w):[a-z][\w+-]*:|&#?\w+;|\[![A-Za-z]+\]/,
  /^[ \t>]*(?::{3,}|!!!|\?\?\?\+?|\/{3,}) *[\w-]*(?: inline(?: end)?)?|^ *(?:<<<|--8<--) [^\n]*|^[ \t>]*\d+[.)] /,
  /\$\$.*?\$\$/,
];
const skipped = new RegExp(
  `(?<span>(?<!\`)(?<ticks>\`+)(?!\`)[^\\n]*?\\k<ticks>)|${notProse.map(({ source }) => source).join('|')}`,
  'gms',
);

function proseOf(text: string, otherTag: RegExp, otherName: string): string {
  const forOthers = new RegExp(
    `^ *<(${otherTag.source})>.*?</\\1>|^ *<Visibility for="(?:${otherName})">.*?</Visibility>|^:::(?:${otherName})$.*?^:::$`,
    'gms',
  );
  return text.replace(forOthers, ' ').replace(skipped, (_, span: string | undefined) => span ?? ' ');
}

/** Chinese and Japanese have no spaces, so each of their characters counts as a word. */
export function wordsOf(text: string): string[] {
  return (
    text
      .toLowerCase()
      .match(
        /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|(?:(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}])[\p{L}\p{N}]){2,}/gu,
      ) ?? []
  );
}
