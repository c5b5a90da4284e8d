/* As much of CommonMark's block structure as it takes to know where code and containers are. */

export const thematicBreak = /^([-*_])[ \t]*(?:\1[ \t]*){2,}$/;
export const setextUnderline = /^(?:=+|-+)[ \t]*$/;
export const atxHeading = /^#{1,6}(?:[ \t]|$)/;
export const listMarker = /^(?:[-+*]|\d{1,9}[.)])(?=[ \t]|$)/;
export const footnoteMarker = /^\[\^[^\]\s]{1,999}\]:/;
export const codeFence = /^(?:`{3,}(?=[^`]*$)|~{3,})/;

const blockTags =
  'address|article|aside|base|basefont|blockquote|body|caption|center|col|colgroup|dd|details|dialog|dir|div|dl|dt|' +
  'fieldset|figcaption|figure|footer|form|frame|frameset|h[1-6]|head|header|hr|html|iframe|legend|li|link|main|menu|' +
  'menuitem|nav|noframes|ol|optgroup|option|p|param|search|section|summary|table|tbody|td|tfoot|th|thead|title|tr|track|ul';
const blockTag = new RegExp(`^</?(?:${blockTags})(?:[\\s>]|/>|$)`, 'i');
const loneTag = /^<\/?[a-z][a-z\d-]*(?:\s+[a-z_:][\w.:-]*(?:\s*=\s*(?:[^\s"'=<>`]+|'[^']*'|"[^"]*"))?)*\s*\/?>\s*$/i;

const literalBlocks: [start: RegExp, end: RegExp][] = [
  [/^<(?:script|pre|style|textarea)(?:[\s>]|$)/i, /<\/(?:script|pre|style|textarea)>/i],
  [/^<!--/, /-->/],
  [/^<\?/, /\?>/],
  [/^<!\[CDATA\[/, /\]\]>/],
  [/^<![a-z]/i, />/],
];

/** What ends the block of HTML that a line starts (§4.6): a pattern, a blank line, or nothing if it starts none. */
export function htmlBlockEnd(line: string, inParagraph: boolean): RegExp | 'blank' | undefined {
  const literal = literalBlocks.find(([start]) => start.test(line));
  if (literal) return literal[1];
  return blockTag.test(line) || (!inParagraph && loneTag.test(line)) ? 'blank' : undefined;
}
