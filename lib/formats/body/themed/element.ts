import type { Element, ElementContent, Properties } from 'hast';

/** An element from a selector such as `div.cards`. A string among its children is text. */
export function h(
  selector: string,
  children: readonly (ElementContent | string)[],
  properties: Properties = {},
): Element {
  const [tagName = 'div', ...className] = selector.split('.');
  return {
    type: 'element',
    tagName,
    properties: className.length > 0 ? { className, ...properties } : properties,
    children: children.map((child) => (typeof child === 'string' ? { type: 'text', value: child } : child)),
  };
}
