// This module also runs in a CloudFront Function, which has no destructuring, spread or for-of.

/*
 * A Bloom filter, as text. It never misses a name that it holds. It may claim one that it does not:
 * about 1 in 100 at two characters for each name, and 1 in 16 at one.
 */

const digits = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';
const bitsPerDigit = 6;

function bitsOf(name: string, length: number): number[] {
  return [48271, 69621, 16807].map((factor) => {
    let hash = 1;
    for (let index = 0; index < name.length; index++) hash = ((hash + name.charCodeAt(index)) * factor) % 2147483647;
    return hash % (length * bitsPerDigit);
  });
}

export function filterOf(names: readonly string[], length: number): string {
  const values = new Uint8Array(length);
  names
    .flatMap((name) => bitsOf(name, length))
    .forEach((bit) => {
      const at = Math.floor(bit / bitsPerDigit);
      values[at] = (values[at] ?? 0) | (1 << (bit % bitsPerDigit));
    });
  return Array.from(values, (value) => digits.charAt(value)).join('');
}

export function mayHold(filter: string, name: string): boolean {
  return bitsOf(name, filter.length).every(
    (bit) => (digits.indexOf(filter.charAt(Math.floor(bit / bitsPerDigit))) >> (bit % bitsPerDigit)) % 2 === 1,
  );
}
