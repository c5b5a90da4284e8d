import matter from 'gray-matter';
import { messageOf, type Place, type Report } from '../diagnostics/diagnostic.ts';
import { DataError, type Fields, parseJson, parseToml, parseYaml } from './data.ts';

export interface FrontMatter {
  fields: Fields;
  /** The file with its front matter blanked out, so that line numbers hold. */
  body: string;
  /** Where a top-level key stands. */
  placeOf(key: string): Place;
}

interface Block {
  language: string;
  text: string;
  /** The line before the first line of `text`. */
  lineBefore: number;
  /** Where the body starts; missing when the block is never closed. */
  end?: number;
}

const parsers = new Map([
  ['yaml', parseYaml],
  ['yml', parseYaml],
  ['toml', parseToml],
  ['json', parseJson],
]);

/** Splits a page. `undefined` means that an error was reported: a page that may be a draft is never published. */
export function readFrontMatter(text: string, report: Report): FrontMatter | undefined {
  const block = findBlock(text);
  if (!block) return { fields: new Map(), body: text, placeOf: () => ({ line: 1 }) };

  const fail = (message: string, hint: string, place: Place = { line: block.lineBefore, column: 1 }): undefined => {
    report({ severity: 'error', code: 'invalid-front-matter', ...place, message, hint });
    return undefined;
  };
  const parser = parsers.get(block.language);
  if (!parser) {
    return fail(
      `Front matter in "${block.language}" is not read, and code is never run.`,
      'Write it in YAML, TOML or JSON.',
    );
  }
  if (block.end === undefined) {
    return fail('The front matter that opens here is never closed.', 'Repeat this line after the last key.');
  }

  let fields: Fields = new Map();
  const engine = (source: string): object => {
    fields = parser(source);
    return {};
  };
  try {
    // Naming the language and its engine keeps gray-matter from its cache and from evaluating JavaScript.
    // Its delimiter is one that no text holds, as it would take any line that starts with `---` for the end.
    matter(`\0\n${block.text}\n\0`, { delimiters: '\0', language: 'data', engines: { data: engine } });
  } catch (error) {
    // gray-matter hands over the line break after the delimiter too.
    const { line = 2, column = 1 } = error instanceof DataError ? error.place : {};
    const hint = error instanceof DataError ? error.hint : 'Check the front matter for a slip.';
    return fail(`The front matter cannot be read: ${messageOf(error)}`, hint, {
      line: block.lineBefore + line - 1,
      column,
    });
  }

  const lines = block.text.split('\n');
  return {
    fields,
    body: text.slice(0, block.end).replace(/[^\n]+/g, '') + text.slice(block.end),
    placeOf(key) {
      const pattern = new RegExp(`^\\s*["']?${key.replace(/\W/g, '\\$&')}["']?\\s*[:=]`);
      const unindented = lines.findIndex((line) => /^\S/.test(line) && pattern.test(line));
      const index = unindented < 0 ? lines.findIndex((line) => pattern.test(line)) : unindented;
      return { line: block.lineBefore + 1 + Math.max(0, index), column: 1 };
    },
  };
}

function findBlock(text: string): Block | undefined {
  const start = Math.max(0, text.search(/\S/));
  const lineBefore = text.slice(0, start).split('\n').length;
  const rest = text.slice(start);

  // Hugo's JSON front matter has no delimiters but its braces.
  const json = /^\{\s*"[^"\n]+"\s*:(?:[^\n]*\}(?=[ \t]*(?:\n|$))|.*?\n\}(?=[ \t]*(?:\n|$)))/s.exec(rest)?.[0];
  if (json) return { language: 'json', text: json, lineBefore: lineBefore - 1, end: start + json.length };

  const [opening, fence, named] = /^(---|\+\+\+)[ \t]*([a-z]*)[ \t]*\n/i.exec(rest) ?? [];
  if (opening === undefined) return undefined;
  const inside = rest.slice(opening.length);
  const closing = (fence === '---' ? /^(?:---+|\.\.\.)[ \t]*$/m : /^\+\+\+[ \t]*$/m).exec(inside);
  const content = closing ? inside.slice(0, closing.index) : inside;
  if (!holdsKeys(content, closing !== null, Boolean(named))) return undefined;
  return {
    language: named?.toLowerCase() || (fence === '---' ? 'yaml' : 'toml'),
    text: content,
    lineBefore,
    end: closing ? start + opening.length + closing.index + closing[0].length : undefined,
  };
}

/** Tells front matter from a page that opens with a thematic break. In doubt it is front matter, which may say `draft`. */
function holdsKeys(content: string, closed: boolean, named: boolean): boolean {
  const key = /^[ \t]*(?:["']?[\p{L}\d_$][\p{L}\d_$. -]*["']?(?::(?!\/\/)|[ \t]*=)|\{)/u;
  const lines = content.split('\n');
  if (named && closed) return true;
  if (/^[ \t]*["']?(?:title|draft|published)["']?[ \t]*[:=]/m.test(closed ? content : (lines[0] ?? ''))) return true;
  if (!closed) return key.test(lines[0] ?? '');
  const first = lines.find((line) => !/^\s*(?:#|$)/.test(line));
  // Comments alone are front matter; after a blank line they are headings.
  if (first === undefined) return content.trim() === '' || lines[0] !== '';
  // After a blank line, a sentence such as "Note: …" is prose.
  return key.test(first) && (lines[0] !== '' || /^\s*["']?[a-z_{]/.test(first));
}
