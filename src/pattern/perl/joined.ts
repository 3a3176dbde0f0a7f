import { PatternError } from '../../base/errors.js';
import { bytesOf } from '../../base/os-string.js';
import { withoutStrays } from '../char-set.js';
import { withCrlfLineEnds } from '../crlf.js';
import type { PatternSpec } from '../spec.js';
import { assertion, char, concat, mapChildren, type Node, type Regex } from '../tree.js';
import { parsePerl } from './parse.js';

const AROUND = { any: ['', ''], word: ['(?<!\\w)(?:', ')(?!\\w)'], line: ['^(?:', ')$'] };

/** Makes the `Regex` for Perl patterns that are joined into `source`, as ripgrep sets up PCRE2. */
export function lowerJoinedPerl(spec: PatternSpec, source: string): Regex {
  const { unicode, terminator, multiline, caseMode } = spec;
  const crlf = spec.crlf === true;
  const before = `(?m)${AROUND[spec.extent][0]}`;
  const text = before + (unicode ? source : bytesOf(source).toString('latin1')) + AROUND[spec.extent][1];
  let parsed;
  try {
    parsed = parsePerl(text, {
      caseless: caseMode === 'insensitive' || (caseMode === 'smart' && !hasCapital(source)),
      unicode,
      unicodeClasses: unicode,
      marksInWords: true,
      dotAll: spec.dotAll,
      freeSpace: false,
      multiline,
      terminator,
      newline: crlf ? 'anycrlf' : 'lf',
    });
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    throw new PatternError(error.message, source, Math.min(source.length, Math.max(0, error.position - before.length)));
  }
  const valid = unicode ? onlyValidUtf8(parsed.tree) : parsed.tree;
  const dropsCr = crlf && !multiline;
  const inLine = { namesCr: false, spansLines: false };
  const tree = dropsCr
    ? concat([withCrlfLineEnds(valid, inLine, { emptyMatches: false }), assertion('outside-crlf')])
    : valid;
  return {
    branches: [{ tree, negative: false }],
    preference: 'first',
    unicode,
    wordChars: parsed.wordChars,
    emptyMatches: true,
    terminator,
    crlf: dropsCr,
    namesCr: true,
    spansLines: multiline,
    captures: spec.captures,
    groupNames: parsed.groupNames,
  };
}

function onlyValidUtf8(node: Node): Node {
  return node.kind === 'char' ? char(withoutStrays(node.set)) : mapChildren(node, onlyValidUtf8);
}

/** ripgrep does not parse a Perl pattern for this: any capital counts that no backslash comes before. */
function hasCapital(source: string): boolean {
  return /\p{Upper}/u.test(source.replace(/\\./gsu, ''));
}
