import { alternation, type Assertion, concat, lookahead, lookbehind, type Node } from './tree.js';

export type WordTest = Extract<Assertion, `${string}word${string}`>;

/** `test` made of lookarounds, for a pattern whose `word` character is not that of its `Regex`. */
export function byLookarounds(test: WordTest, word: Node): Node {
  const sides = (before: boolean, after: boolean): Node => concat([lookbehind(word, !before), lookahead(word, !after)]);
  switch (test) {
    case 'word-start':
      return sides(false, true);
    case 'word-end':
      return sides(true, false);
    case 'word-boundary':
      return alternation([sides(false, true), sides(true, false)]);
    case 'no-word-boundary':
      return alternation([sides(true, true), sides(false, false)]);
    case 'no-word-before':
      return lookbehind(word, true);
    case 'no-word-after':
      return lookahead(word, true);
  }
}
