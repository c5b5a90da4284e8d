import { parseDocument } from 'yaml';
import { z } from 'zod';
import type { Json } from '../../source/data.ts';

const part = /(?:([\w:-]+)\s*=\s*)?(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|`([^`]*)`|(\{[^}]*\}|\[[^\]]*\]|[^\s,]+))/g;

/** Reads `key="value" "positional" #id .class`. Positional values get the keys `0`, `1` and so on. */
export function readAttributes(text: string): Record<string, string> {
  const attributes = new Map<string, string>();
  let position = 0;
  for (const [, key, double, single, backtick, bare] of text.matchAll(part)) {
    const value = double?.replace(/\\(["\\])/g, '$1') ?? single ?? backtick ?? bare ?? '';
    if (key) attributes.set(key, value);
    else if (bare && /^#[^\s#]+$/.test(bare)) attributes.set('id', bare.slice(1));
    else if (bare && /^\.[\w-]+$/.test(bare))
      attributes.set('class', `${attributes.get('class') ?? ''} ${bare.slice(1)}`.trim());
    else attributes.set(String(position++), value);
  }
  return Object.fromEntries(attributes);
}

/** The value of a JavaScript literal, such as `['a', 'b']`. It is read as the YAML that it nearly always is, and never run. */
export function readLiteral(source: string | undefined): Json | undefined {
  if (source === undefined || source.length > 50_000 || /[[{]{32}/.test(source.replace(/[^[\]{}]/g, '')))
    return undefined;
  const document = parseDocument(source.replace(/\s*\n\s*/g, ' '), { logLevel: 'silent' });
  try {
    return document.errors.length > 0 ? undefined : z.json().parse(document.toJS({ maxAliasCount: 0 }));
  } catch {
    return undefined;
  }
}
