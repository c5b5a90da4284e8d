/* A browser may refuse storage, and then a page only forgets. */

type Shelf = 'localStorage' | 'sessionStorage';

export function recall(shelf: Shelf, key: string): string[] {
  try {
    return window[shelf].getItem(`trifold-${key}`)?.split('\n') ?? [];
  } catch {
    return [];
  }
}

export function remember(shelf: Shelf, key: string, lines: readonly string[]): void {
  try {
    window[shelf].setItem(`trifold-${key}`, lines.join('\n'));
  } catch {}
}
