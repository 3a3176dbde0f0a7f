// Makes the `Regex` for a list of Rust patterns and fixed strings, as ripgrep sets up Rust's engine.
import { PatternError } from '../../base/errors.js';
import { CR, LF } from '../../base/utf8.js';
import { ASCII_WORD } from '../char-set.js';
import { Cursor } from '../cursor.js';
import type { PatternSpec, PatternTerm } from '../spec.js';
import { isPlainRegex } from '../syntaxes.js';
import { alternation, assertion, concat, mayBeEmpty, type Node, type Regex } from '../tree.js';
import { lineBreaksOf, lineEdge, UNICODE_WORD, wordTest } from './assertions.js';
import { textNode } from './atoms.js';
import { type Context, Findings, type Flags, type Mode } from './context.js';
import { readPattern } from './parse.js';
import { mayRead, spellsOut, withoutByte } from './terminators.js';

const ESCAPED: Readonly<Record<number, string>> = { 0: '\\0', [LF]: '\\n', [CR]: '\\r' };

interface Reading {
  readonly alternatives: readonly Node[];
  /** The nodes that -w or -x puts around each alternative. */
  readonly ends: readonly Node[];
  readonly findings: Findings;
}

/** `source` gives the patterns as one. Plain strings need it only for an error. */
export function lowerRust(spec: PatternSpec, terms: readonly PatternTerm[], source: () => string): Regex {
  const { unicode, terminator, multiline, dotAll, captures } = spec;
  const crlf = spec.crlf === true;
  const areStrings = terms.every((term) => term.syntax === 'fixed' || isPlainRegex(term));
  const readAs = (mode: Mode, caseless: boolean): Reading => {
    const flags: Flags = { caseless, multiline: true, dotAll, ungreedy: false, unicode, crlf, freeSpace: false };
    const context = { cursor: new Cursor(areStrings ? '' : source()), mode, flags, findings: new Findings(), depth: 0 };
    const alternatives = areStrings ? readStrings(context, terms) : readPattern(context);
    return { alternatives, ends: extentTests({ ...context, flags }, spec.extent), findings: context.findings };
  };

  // The first reading shows how the pattern has to be read, which is mostly the same way.
  const guess: Mode = { terminator, crlf, wholeInput: false, inBytes: !unicode, unicodeWords: unicode };
  const isInsensitive = spec.caseMode === 'insensitive';
  let reading = readAs(guess, isInsensitive);
  const caseless =
    isInsensitive || (spec.caseMode === 'smart' && reading.findings.hasLiteral && !reading.findings.hasCapital);
  if (caseless !== isInsensitive) reading = readAs(guess, caseless);
  const mode = modeFor(reading, guess, multiline);
  if (JSON.stringify(mode) !== JSON.stringify(guess)) reading = readAs(mode, caseless);

  const whole = alternation(reading.alternatives);
  const lineEnds = multiline ? [] : crlf ? [CR, LF] : [terminator];
  if (spec.bansNul && spellsOut(whole, 0)) {
    throw new PatternError('pattern contains "\\0" but it is impossible to match', source(), 0);
  }
  const named = lineEnds.find((byte) => spellsOut(whole, byte));
  if (named !== undefined) {
    throw new PatternError(`the literal "${ESCAPED[named]}" is not allowed in a regex`, source(), 0);
  }
  return {
    branches: reading.alternatives.map((tree) => ({
      tree: branchOf(tree, reading.ends, mode, multiline),
      negative: false,
    })),
    preference: 'first',
    emptyIterations: 'visited-once',
    unicode: !mode.inBytes,
    wordChars: mode.unicodeWords ? UNICODE_WORD : ASCII_WORD,
    wordTestsNeedUtf8: mode.unicodeWords,
    lineBreaks: lineBreaksOf(terminator),
    emptyMatches: true,
    terminator,
    crlf,
    namesCr: true,
    spansLines: mode.wholeInput,
    captures,
    groupNames: reading.findings.groupNames,
  };
}

function readStrings(context: Context, terms: readonly PatternTerm[]): Node[] {
  context.findings.hasLiteral = terms.some(({ text }) => text !== '');
  context.findings.hasCapital = terms.some(({ text }) => /\p{Upper}/u.test(text));
  return terms.map(({ text }) => textNode(context, text));
}

function extentTests(context: Context, extent: PatternSpec['extent']): Node[] {
  if (extent === 'line') return [lineEdge(context, 'start'), lineEdge(context, 'end')];
  return extent === 'word' ? [wordTest(context, 'no-word-before'), wordTest(context, 'no-word-after')] : [];
}

function modeFor({ alternatives, findings }: Reading, guess: Mode, multiline: boolean): Mode {
  const { terminator } = guess;
  const inBytes = guess.inBytes || findings.needsBytes;
  const touchesTerminator = (): boolean =>
    (findings.hasAnchor && terminator === LF) || alternatives.some((tree) => mayRead(tree, terminator));
  return {
    ...guess,
    wholeInput: multiline && touchesTerminator(),
    inBytes,
    unicodeWords: !inBytes && (findings.testsUnicodeWords || !findings.testsAsciiWords),
  };
}

function branchOf(given: Node, ends: readonly Node[], { crlf, wholeInput }: Mode, multiline: boolean): Node {
  const tree = crlf && !multiline ? withoutByte(given, CR) : given;
  const mayEndInCrlf = crlf && !wholeInput && (multiline || mayBeEmpty(tree));
  const after = [...ends.slice(1), ...(mayEndInCrlf ? [assertion('outside-crlf')] : [])];
  return concat([...ends.slice(0, 1), ...(tree.kind === 'concat' ? tree.items : [tree]), ...after]);
}
