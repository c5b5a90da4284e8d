import type { Nodes, Root } from 'mdast';
import { markdownToMdast } from 'satteri';
import { type Place, placeAt, TrifoldError } from '../diagnostics/diagnostic.ts';
import { buildElements } from './elements.ts';
import { placeOf } from './nodes.ts';
import { inlineReferences } from './references.ts';

/** Real pages stay under 20. Every step after parsing recurses, so depth is checked here, once. */
export const deepestNesting = 100;

const deepLine = new RegExp(`^(?:[ \\t]*(?:>|[-+*][ \\t](?![-* \\t]*$)|\\d+[.)][ \\t])){${deepestNesting}}`, 'm');

/** CommonMark with GFM and footnotes, as mdast. Satteri gives remark-parse's tree some twenty times faster. */
export function parseMarkdown(source: string): Root {
  // The parser's own time grows with the square of the depth.
  const deep = deepLine.exec(source);
  if (deep) throw tooDeep(placeAt(source, deep.index));

  const tree = markdownToMdast(source, { features: { gfm: true, frontmatter: false } });
  if (tree.type !== 'root') throw new TypeError(`Expected the parser to give a root, not "${tree.type}".`);
  checkDepth(tree);
  inlineReferences(tree);
  buildElements(tree);
  checkDepth(tree);
  return tree;
}

function checkDepth(node: Nodes, depth = 0): void {
  if (depth > deepestNesting) throw tooDeep(placeOf(node));
  if ('children' in node) for (const child of node.children) checkDepth(child, depth + 1);
}

function tooDeep(place: Place): TrifoldError {
  return new TrifoldError('content', [
    {
      severity: 'error',
      code: 'nested-too-deep',
      ...place,
      message: `The content here is nested more than ${deepestNesting} levels deep.`,
      hint: 'Look for tags, quotes or lists that open and never close.',
    },
  ]);
}
