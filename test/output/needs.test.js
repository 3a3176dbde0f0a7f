import test from 'ava';
import { needsOf } from '../../build/output/needs.js';
import { planFor } from '../schedule/support.js';

for (const [flags, expected] of [
  ['line-number ignore-case heading', ''],
  ['invert-match', 'unmatchedLines'],
  ['any-line', 'context unmatchedLines wholeText'],
  ['count', 'unmatchedSources'],
  ['count min-count=1', ''],
  ['files-without-match', 'unmatchedSources'],
  ['max-count=2', 'wholeSource'],
  ['after-context=1', 'context'],
  ['only-matching', 'matchPositions'],
  ['hex', 'everySource wholeSource'],
  ['replace=x', 'matchPositions wholeText'],
  ['byte-offset', 'matchPositions wholeText'],
  ['max-line=9', 'earlyEnd wholeSource'],
  ['encoding=LATIN1', 'convertedText'],
  ['fuzzy', 'approximateMatches'],
]) {
  test(`${flags} needs ${expected || 'nothing'}`, async (t) => {
    t.is([...needsOf(await planFor('.', 'word', ['file'], flags))].sort().join(' '), expected);
  });
}
