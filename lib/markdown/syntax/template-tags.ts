import type { Dialect } from '../dialect.ts';
import type { BlockRule, Cursor, InlineRule } from '../scan/rules.ts';

export interface TemplateTag {
  kind: 'open' | 'close' | 'empty';
  name: string;
  attributes: Record<string, string>;
  end: number;
}

/** A template language whose tags may come in pairs, such as Hugo's shortcodes. All start with a brace. */
export interface TemplateSyntax {
  tagAt(cursor: Cursor): TemplateTag | undefined;
  /** The pattern of a name's closing tag. */
  closerOf(name: string): string;
  /** Whether what lies between a pair is code. It may return that code, changed to what the tool would show. */
  codeIn(tag: TemplateTag, inside: string): string | undefined;
  /** What a tag stands for in a URL, or anywhere if it is a URL itself. */
  urlOf(tag: TemplateTag, cursor: Cursor): string | undefined;
}

/** The rules that make elements of a template language's tags, named `{{name}}`. No template is ever run. */
export function templateTags({ tagAt, closerOf, codeIn, urlOf }: TemplateSyntax): Dialect {
  const closers = new Map<string, RegExp>();
  const closingOf = (
    { source }: Cursor,
    { kind, name, end }: TemplateTag,
  ): { start: number; end: number } | undefined => {
    if (kind !== 'open') return undefined;
    if (closers.size > 1000) closers.clear();
    const closer = closers.get(name) ?? new RegExp(closerOf(name.replace(/\W/g, '\\$&')), 'g');
    closers.set(name, closer);
    const start = source.find(closer, end);
    return Number.isFinite(start) ? { start, end: start + (source.match(closer, start)?.[0].length ?? 0) } : undefined;
  };

  const block: BlockRule = {
    starts: '{',
    read(cursor) {
      const { source, open } = cursor;
      const tag = tagAt(cursor);
      if (!tag || urlOf(tag, cursor) !== undefined) return undefined;
      const { end, attributes } = tag;
      const name = `{{${tag.name}}}`;
      if (tag.kind === 'close') return open.includes(name) ? { kind: 'close', name, end } : undefined;

      const lineEnd = source.lineEnd(end);
      const closing = closingOf(cursor, tag);
      if (!closing)
        return source.text.slice(end, lineEnd).trim() === '' && !cursor.inParagraph
          ? { kind: 'leaf', marker: { name, attributes }, end }
          : undefined;
      if (closing.start < lineEnd) return undefined;
      const lines = [source.text.slice(end, lineEnd).trim(), cursor.linesBetween(lineEnd + 1, closing.start)];
      const code = codeIn(
        tag,
        lines
          .filter(Boolean)
          .join('\n')
          .replace(/\n[ \t]*$/, ''),
      );
      if (code !== undefined)
        return { kind: 'leaf', marker: { name, attributes: { ...attributes, code } }, end: closing.end };
      return { kind: 'open', marker: { name, attributes }, end, closer: source.text.slice(closing.start, closing.end) };
    },
  };

  const inline: InlineRule = {
    starts: '{',
    inUrls: true,
    read(cursor) {
      const tag = tagAt(cursor);
      if (!tag) return undefined;
      const { end, attributes } = tag;
      const url = urlOf(tag, cursor);
      if (url !== undefined) return { end, put: url };
      if (cursor.inUrl) return undefined;
      if (tag.kind === 'close') return { end, put: '' };

      const name = `{{${tag.name}}}`;
      const closing = closingOf(cursor, tag);
      const code = closing && codeIn(tag, cursor.source.text.slice(end, closing.start));
      if (closing && code !== undefined)
        return { end: closing.end, put: { kind: 'empty', name, attributes: { ...attributes, code, inline: '' } } };
      return { end, put: { kind: closing ? 'open' : 'empty', name, attributes }, closing };
    },
  };
  return { blocks: [block], inlines: [inline] };
}
