export type Lines = string | false | undefined | readonly Lines[];

/** Joins lines, and leaves out those that are `false` or `undefined`. */
export function lines(...parts: Lines[]): string {
  const flat = (part: Lines): string[] => (typeof part === 'string' ? [part] : (part || []).flatMap(flat));
  return flat(parts).join('\n');
}

export function block(head: string, ...body: Lines[]): string {
  return `${head} {\n${lines(body).replace(/[^\n]+/g, '\t$&')}\n}`;
}
