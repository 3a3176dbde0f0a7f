import { PatternError } from '../../base/errors.js';
import { bytesOf } from '../../base/os-string.js';
import { withoutStrays } from '../char-set.js';
import { withCrlfLineEnds } from '../crlf.js';
import type { PatternSpec } from '../spec.js';
import { assertion, char, concat, mapChildren, type Node, type Regex } from '../tree.js';
import { wordClass } from './classes.js';
import { parsePerl } from './parse.js';

const AROUND = { any: ['', ''], word: ['(?<!\\w)(?:', ')(?!\\w)'], line: ['^(?:', ')$'] };

/** Makes the `Regex` for Perl patterns that are joined into `source`, as ripgrep sets up PCRE2. */
export function lowerJoinedPerl(spec: PatternSpec, source: string): Regex {
  const { unicode, terminator, multiline, caseMode } = spec;
  const crlf = spec.crlf === true;
  const before = `(?m)${AROUND[spec.extent][0]}`;
  const text = before + (unicode ? source : bytesOf(source).toString('latin1')) + AROUND[spec.extent][1];
  const caseless = caseMode === 'insensitive' || (caseMode === 'smart' && !hasCapital(source));
  const lines = { terminator, newline: crlf ? 'anycrlf' : 'lf', wholeInput: multiline, impliedNewline: true } as const;
  const mode = { ...lines, unicode, unicodeClasses: unicode, marksInWords: true };
  let parsed;
  try {
    parsed = parsePerl(text, mode, { caseless, dotAll: spec.dotAll, freeSpace: false });
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    throw new PatternError(error.message, source, Math.min(source.length, Math.max(0, error.position - before.length)));
  }
  const [{ tree: given }] = parsed.branches;
  const valid = unicode ? onlyValidUtf8(given) : given;
  const dropsCr = crlf && !multiline;
  const inLine = { namesCr: false, spansLines: false };
  const tree = dropsCr
    ? concat([withCrlfLineEnds(valid, inLine, { emptyMatches: false }), assertion('outside-crlf')])
    : valid;
  return {
    branches: [{ tree, negative: false }],
    preference: 'first',
    unicode,
    wordChars: parsed.wordChars ?? wordClass(mode),
    emptyMatches: true,
    terminator,
    crlf: dropsCr,
    namesCr: true,
    spansLines: multiline,
    captures: spec.captures,
    groupNames: [undefined, ...parsed.groupNames],
  };
}

function onlyValidUtf8(node: Node): Node {
  return node.kind === 'char' ? char(withoutStrays(node.set)) : mapChildren(node, onlyValidUtf8);
}

/** ripgrep does not parse a Perl pattern for this: any capital counts that no backslash comes before. */
function hasCapital(source: string): boolean {
  return /\p{Upper}/u.test(source.replace(/\\./gsu, ''));
}
