/** Cuts a list into parts of at most `size`, by the weight of each item. There is always at least one part. */
export function chunk<T>(items: readonly T[], size: number, weigh: (item: T) => number = () => 1): T[][] {
  const parts: T[][] = [];
  let part: T[] = [];
  let weight = 0;
  for (const item of items) {
    if (part.length > 0 && weight + weigh(item) > size) {
      parts.push(part);
      [part, weight] = [[], 0];
    }
    part.push(item);
    weight += weigh(item);
  }
  return [...parts, part];
}
