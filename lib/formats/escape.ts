/** Removes what XML 1.0 cannot hold, even as a reference (§2.2). */
export function xmlCharacters(text: string): string {
  return text.replace(/[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu, '');
}

/** Text for an XML or HTML element. */
export function escapeMarkup(text: string): string {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** One line of text that Markdown shows as it is. An underscore inside a word, or a lone `&`, needs no escape. */
export function escapeMarkdown(text: string): string {
  // Each lookbehind follows its character, or it would be tried at every position.
  return text.replace(
    /[\\`*[\]<~]|_(?:(?<![\p{L}\d]_)|(?![\p{L}\d]))|&(?=#?\w+;)|^[#>+-]|[.)](?<=^\d+.)(?= |$)|#$/gu,
    '\\$&',
  );
}

/** A list item that links to a page. The llms.txt parser ends a name at any `]`, escaped or not. */
export function linkLine(name: string, url: string, notes = ''): string {
  const label = escapeMarkdown(name).replaceAll('\\[', '&#91;').replaceAll('\\]', '&#93;');
  return `- [${label}](${url})${notes && `: ${escapeMarkdown(notes)}`}`;
}
