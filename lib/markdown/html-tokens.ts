import type { Html, Text } from 'mdast';
import { parseEntities } from 'parse-entities';
import { rawTextElements } from './html-names.ts';
import { text } from './nodes.ts';
import { type Tag, TagReader } from './tags.ts';

export interface TagToken extends Omit<Tag, 'end'> {
  type: 'tag';
  /** What stands in the tag's place if it turns out to be prose, like the `<T>` of `Vec<T>`. */
  asText: Text;
}

/** Cuts raw HTML into tags and text. Comments go. */
export function tokenize(node: Html): (TagToken | Text)[] {
  const source = node.value;
  const reader = new TagReader(source);
  const locate = locator(node);
  const tokens: (TagToken | Text)[] = [];
  const lastCommentEnd = source.lastIndexOf('-->');
  let done = 0;
  const flush = (end: number): void => {
    if (end > done) tokens.push(text(parseEntities(source.slice(done, end))));
  };

  for (let at = source.indexOf('<'); at >= 0; at = source.indexOf('<', Math.max(at + 1, done))) {
    if (source.startsWith('<!--', at) && lastCommentEnd >= at + 2) {
      flush(at);
      done = source.indexOf('-->', at + 2) + '-->'.length;
      continue;
    }
    const tag = reader.tagAt(at);
    if (!tag) continue;
    flush(at);
    tokens.push({ ...tag, type: 'tag', asText: { ...text(source.slice(at, tag.end)), ...locate(at) } });
    done = tag.end;

    if (tag.kind === 'open' && rawTextElements.has(tag.name.toLowerCase())) {
      const closing = new RegExp(`</${tag.name}|$`, 'gi');
      closing.lastIndex = done;
      const end = closing.exec(source)?.index ?? source.length;
      if (end > done) tokens.push(text(source.slice(done, end)));
      done = end;
    }
  }
  flush(source.length);
  return tokens;
}

/** Gives the position of offsets in a node, which must be asked for in rising order. */
function locator(node: Html): (offset: number) => Pick<Text, 'position' | 'data'> {
  let { line, column } = node.position?.start ?? { line: 1, column: 1 };
  const margin = column;
  let reached = 0;
  return (offset) => {
    for (; reached < offset; reached++) {
      if (node.value[reached] === '\n') [line, column] = [line + 1, margin];
      else column++;
    }
    return { position: { start: { line, column }, end: { line, column } }, data: node.data && { ...node.data } };
  };
}
