import type { Root, RootContent } from 'mdast';
import type { Audience } from './blocks.ts';
import type { AnyParent } from './nodes.ts';

/** A copy of the tree with what is meant for one audience, and nothing that is meant only for the other. */
export function forAudience(tree: Root, audience: Audience['only']): Root {
  const select = (nodes: readonly RootContent[]): RootContent[] =>
    nodes.flatMap((node) => {
      if (node.type === 'audience') return node.only === audience ? select(node.children) : [];
      if (!('children' in node)) return node;
      const copy = { ...node };
      const parent: AnyParent = copy;
      parent.children = select(node.children);
      return copy;
    });
  return { ...tree, children: select(tree.children) };
}
