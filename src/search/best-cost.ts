import type { LineList } from '../match/line-list.js';
import type { Scan } from './scan.js';

/** The fewest edits that any fuzzy match in the lines of a complete source needs; Infinity if there is no match. */
export function lowestCost(scan: Scan, from: number, to: number, found: LineList): number {
  let lowest = Infinity;
  for (let at = from; at < to && lowest > 0;) {
    at = scan.findLines(at, to, found, true);
    for (let index = 0; index < found.length; index++) {
      for (let match = scan.firstMatch(found.start(index), found.end(index)); match; match = scan.nextMatch()) {
        lowest = Math.min(lowest, match.cost);
      }
    }
  }
  return lowest;
}
