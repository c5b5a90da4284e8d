import { distance } from 'fastest-levenshtein';

/** The candidate nearest to `wrong`, if it is near enough to be what was meant. */
export function nearest(wrong: string, candidates: Iterable<string>): string | undefined {
  const target = wrong.toLowerCase();
  let limit = Math.min(4, Math.max(2, Math.floor(target.length / 4)), target.length - 1);
  let best: string | undefined;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - target.length) > limit) continue;
    const edits = distance(target, candidate.toLowerCase());
    if (edits <= limit) {
      best = candidate;
      limit = edits - 1;
    }
  }
  return best;
}

/** A hint that offers `suggestion`, or `otherwise` when there is none. */
export function didYouMean(suggestion: string | undefined, otherwise: string): string {
  return suggestion === undefined ? otherwise : `Did you mean "${suggestion}"?`;
}
