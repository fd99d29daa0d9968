/** Longer words get no suggestion, since edit distance takes quadratic time. */
const LONGEST_WORD = 200;

/** Damerau-Levenshtein distance (optimal string alignment): a transposition is one edit. */
function editDistance(left: string, right: string): number {
  let before: number[] = [];
  let above = Array.from({ length: right.length + 1 }, (_, column) => column);
  for (let row = 1; row <= left.length; row++) {
    const current = [row];
    for (let column = 1; column <= right.length; column++) {
      const swapped = left[row - 1] === right[column - 2] && left[row - 2] === right[column - 1];
      current[column] = Math.min(
        (above[column] ?? 0) + 1,
        (current[column - 1] ?? 0) + 1,
        (above[column - 1] ?? 0) + (left[row - 1] === right[column - 1] ? 0 : 1),
        swapped ? (before[column - 2] ?? 0) + 1 : Number.POSITIVE_INFINITY,
      );
    }
    [before, above] = [above, current];
  }
  return above[right.length] ?? 0;
}

/** The candidate that `word` most likely misspells or abbreviates, if any is close. */
export function nearMiss(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > LONGEST_WORD) return undefined;
  const typed = word.toLowerCase();
  let best: string | undefined;
  let abbreviated: string | undefined;
  let allowed = word.length < 2 ? 0 : word.length < 6 ? 1 : 2;
  for (const candidate of candidates) {
    const name = candidate.toLowerCase();
    if (typed.length > 1 && name.startsWith(typed)) abbreviated ??= candidate;
    if (Math.abs(name.length - typed.length) > allowed) continue;
    const edits = editDistance(typed, name);
    if (edits <= allowed) [best, allowed] = [candidate, edits - 1];
  }
  return best ?? abbreviated;
}

/** A sentence to append to a message, or an empty string when there is no suggestion. */
export function didYouMean(suggestion: string | undefined): string {
  return suggestion === undefined ? '' : ` Did you mean ${suggestion}?`;
}
