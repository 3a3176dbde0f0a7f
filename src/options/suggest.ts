/** The fewest insertions, deletions, replacements and swaps of neighbours that turn one word into the other. */
function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= from.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= to.length; j++) {
      const replaced = rows[i - 1][j - 1] + Number(from[i - 1] !== to[j - 1]);
      const isSwap = i > 1 && j > 1 && from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      row[j] = Math.min(replaced, rows[i - 1][j] + 1, row[j - 1] + 1, isSwap ? rows[i - 2][j - 2] + 1 : Infinity);
    }
  }
  return rows[from.length][to.length];
}

const MAX_SUGGESTIONS = 4;

/** The names that start with `typed`, else those within a typo or two of it, else those that contain it. */
export function suggestions(typed: string, names: readonly string[]): string[] {
  const tolerance = typed.length < 6 ? 1 : 2;
  const comparable = names.filter((name) => Math.abs(name.length - typed.length) <= tolerance);
  const distances = comparable.map((name) => editDistance(typed.toLowerCase(), name));
  const least = Math.min(tolerance, ...distances);
  const nearest = comparable.filter((_, i) => distances[i] === least);
  const withPrefix = names.filter((name) => typed.length > 2 && name.startsWith(typed));
  const containing = names.filter((name) => typed.length > 2 && name.includes(typed));
  return ([withPrefix, nearest, containing].find((found) => found.length > 0) ?? []).slice(0, MAX_SUGGESTIONS);
}
