import { parse as parseTomlText, TomlDate, TomlError } from 'smol-toml';
import { type Document, isMap, isScalar, isSeq, parseDocument } from 'yaml';
import { z } from 'zod';
import { messageOf, type Place, placeAt } from '../diagnostics/diagnostic.ts';

export type Json = z.core.util.JSONType;

export interface Field {
  value: Json;
  /** The value with its numbers as the author spelled them, so that a title of `1.10` is not `1.1`. */
  spelled: Json;
}

/** The top-level keys of a YAML, TOML or JSON document. */
export type Fields = Map<string, Field>;

export class DataError extends Error {
  readonly place: Place;
  readonly hint: string;

  constructor(message: string, place: Place, hint: string) {
    super(message);
    this.place = place;
    this.hint = hint;
  }
}

/** How many nodes aliases may expand to. It is far more than any page needs, and stops a "billion laughs". */
export const mostAliases = 1000;

/** Most data formats are parsed by recursion, and nesting is all it takes to exhaust the stack. */
const deepestData = 64;

export function parseYaml(text: string): Fields {
  checkDepth(text);
  let document = parseYamlDocument(text);
  if (document.errors.length > 0) {
    const mended = parseYamlDocument(quoteProse(text));
    if (mended.errors.length === 0) document = mended;
  }
  const [error] = document.errors;
  if (error) {
    const hint =
      error.code === 'DUPLICATE_KEY'
        ? 'Keep one of the two.'
        : 'Indent with spaces, close every quote and bracket, and put quotes around a value that holds punctuation.';
    throw new DataError(`${error.message}.`, placeAt(text, Math.min(error.pos[0], text.trimEnd().length)), hint);
  }

  const fields = toFields(() => document.toJS({ maxAliasCount: mostAliases }) ?? {});
  for (const [key, field] of fields) {
    const node = isMap(document.contents) ? document.contents.get(key, true) : undefined;
    const items = field.value;
    field.spelled =
      isSeq(node) && Array.isArray(items)
        ? items.map((item, index) => spelling(node.items[index]) ?? item)
        : (spelling(node) ?? field.value);
  }
  return fields;
}

export function parseToml(text: string): Fields {
  checkDepth(text);
  try {
    const table = parseTomlText(text);
    return toFields(() => table);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const message = error.message.split('\n')[0]?.replace('Invalid TOML document: ', '');
    throw new DataError(
      `${message}.`,
      { line: error.line, column: error.column },
      'In TOML a line reads key = "value".',
    );
  }
}

export function parseJson(text: string): Fields {
  checkDepth(text);
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const [, message = messageOf(error), offset = text.search(/\S/)] =
      /^(.*) in JSON at position (\d+)/.exec(messageOf(error)) ?? [];
    const hint = 'JSON needs double quotes, and allows no comments or trailing commas.';
    throw new DataError(`${message}.`, placeAt(text, Number(offset)), hint);
  }
  return toFields(() => value);
}

function parseYamlDocument(text: string): Document {
  return parseDocument(text, { merge: true, prettyErrors: false, logLevel: 'silent' });
}

/** Quotes a title or description that is only wrong for holding a colon or opening with punctuation. */
function quoteProse(text: string): string {
  return text.replace(
    /^((?:title|description|summary|subtitle):[ \t]+)(\S.*)$/gim,
    (line, key: string, value: string) => {
      const unclosed = /^(?:"[^"]*|'[^']*|\[[^\]]*|\{[^}]*)$/.test(value);
      return unclosed || parseYamlDocument(line).errors.length === 0 ? line : key + JSON.stringify(value.trim());
    },
  );
}

function spelling(node: unknown): string | undefined {
  return isScalar(node) && typeof node.value === 'number' ? node.source : undefined;
}

function checkDepth(text: string): void {
  const tooDeep = new RegExp(
    `(?:[[{][^[\\]{}]*){${deepestData}}|(?:[-?] +){${deepestData}}|^ {${deepestData * 8}}`,
    'm',
  ).exec(text);
  if (tooDeep) {
    throw new DataError(
      `It is nested more than ${deepestData} levels deep.`,
      placeAt(text, tooDeep.index),
      'Flatten it.',
    );
  }
}

const table = z.record(z.string(), z.json());

/** Keeps what JSON can hold, as that is where the values end up. */
function toFields(read: () => unknown): Fields {
  let plain: unknown;
  try {
    plain = JSON.parse(JSON.stringify(read(), localDatesAsText));
  } catch {
    const message = `An alias refers to nothing or to itself, or aliases expand to more than ${mostAliases} values.`;
    throw new DataError(message, {}, 'Write the values out, and put quotes around text that starts with "*".');
  }
  const parsed = table.safeParse(plain);
  if (!parsed.success) throw new DataError('It is not a set of keys and values.', {}, 'Write one "key: value" a line.');
  return new Map(Object.entries(parsed.data).map(([key, value]) => [key, { value, spelled: value }]));
}

function localDatesAsText(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key];
  return original instanceof TomlDate ? original.toISOString() : value;
}

export function toTable(fields: Fields): Record<string, Json> {
  return Object.fromEntries([...fields].map(([key, { value }]) => [key, value]));
}
