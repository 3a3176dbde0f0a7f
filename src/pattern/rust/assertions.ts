// Builds the nodes for `^`, `$`, `\b` and their kin. The usual forms are assertions, which an automaton can test. The
// few that a `Regex` cannot express beside them are lookarounds of one character.
import { LF } from '../../base/utf8.js';
import { ASCII_WORD, type CharSet, extended, fromRanges, property } from '../char-set.js';
import { alternation, assertion, char, concat, literal, lookahead, lookbehind, type Node } from '../tree.js';
import { inUtf8 } from '../utf8-sequences.js';
import { byLookarounds, type WordTest } from '../word-tests.js';
import type { Context, Mode } from './context.js';

const JOINERS = fromRanges('\u200c\u200d');
export const UNICODE_WORD = extended(ASCII_WORD, property('Alphabetic', 'M', 'Nd', 'Pc'), JOINERS);

type Edge = 'start' | 'end';

const OUTSIDE_CRLF = assertion('outside-crlf');

/** The `Regex.lineBreaks` that these nodes rely on. */
export function lineBreaksOf(terminator: number): CharSet {
  return fromRanges(terminator === LF ? '\r' : '\n');
}

/** `\A` and `\z`. */
export function subjectEdge({ mode, findings }: Context, edge: Edge): Node {
  findings.hasAnchor = true;
  if (mode.wholeInput) return assertion(`input-${edge}`);
  return edge === 'start' ? assertion('line-start') : lineEnd(mode);
}

function lineEnd({ crlf, wholeInput }: Mode): Node {
  return crlf && !wholeInput ? concat([assertion('line-end'), OUTSIDE_CRLF]) : assertion('line-end');
}

/** `^` and `$`. They look for LF, and under `(?R)` for CR, whatever the terminator is. */
export function lineEdge(context: Context, edge: Edge): Node {
  const { flags, mode } = context;
  const ofSubject = subjectEdge(context, edge);
  if (!flags.multiline) return ofSubject;
  const nextToBreak = assertion(edge === 'start' ? 'after-break' : 'before-break');
  if (mode.terminator === LF) {
    if (flags.crlf && mode.crlf) return concat([nextToBreak, OUTSIDE_CRLF]);
    if (!flags.crlf && edge === 'start') return assertion('line-start');
    if (!flags.crlf && !(mode.crlf && mode.wholeInput)) return lineEnd(mode);
  } else if (!flags.crlf && !mode.wholeInput) {
    return nextToBreak;
  }
  const [inwards, outwards] = edge === 'start' ? [lookahead, lookbehind] : [lookbehind, lookahead];
  if (!flags.crlf) return alternation([ofSubject, outwards(literal('\n'))]);
  const [outer, inner] = edge === 'start' ? ['\n', '\r'] : ['\r', '\n'];
  const besideLoneHalf = concat([outwards(literal(inner)), inwards(literal(outer), true)]);
  return alternation([ofSubject, outwards(literal(outer)), besideLoneHalf]);
}

export function wordTest({ flags, mode, findings }: Context, test: WordTest): Node {
  findings[flags.unicode ? 'testsUnicodeWords' : 'testsAsciiWords'] = true;
  // These hold between the bytes of a character.
  if (!flags.unicode && test.startsWith('no-')) findings.needsBytes = true;
  if (flags.unicode === mode.unicodeWords) return assertion(test);
  return byLookarounds(test, flags.unicode ? inUtf8(UNICODE_WORD) : char(ASCII_WORD));
}
