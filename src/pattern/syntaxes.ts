import { parseBasic, parseExtended } from './posix/parse.js';
import type { PatternTerm, Syntax } from './spec.js';
import type { TermParser } from './term.js';
import { literal } from './tree.js';

export const parseFixed: TermParser = (text, { caseless, terminator, behavior }) => ({
  branches: [{ tree: literal(text, caseless), negative: false }],
  groupNames: [],
  spansLines: behavior.newlineSpansLines && text.includes(String.fromCharCode(terminator)),
  namesCr: text.includes('\r'),
});

export async function loadParser(syntax: Syntax): Promise<TermParser> {
  switch (syntax) {
    case 'ere':
      return parseExtended;
    case 'bre':
      return parseBasic;
    case 'fixed':
      return parseFixed;
    case 'perl':
      return (await import('./perl/parse.js')).parsePerlTerm;
    case 'javascript':
      return (await import('./javascript/parse.js')).parseRegExp;
    case 'rust':
      throw new TypeError('Rust patterns are read only when they are joined');
    default:
      return (await import('./wildcards.js')).WILDCARD_PARSERS[syntax];
  }
}

export function isRegexSyntax(syntax: Syntax): boolean {
  return syntax === 'ere' || syntax === 'bre' || syntax === 'perl' || syntax === 'javascript';
}

/** A regex that uses no operator is a fixed string, and a long list of words is read much faster as such. */
export function isPlainRegex({ text, syntax }: PatternTerm): boolean {
  return (syntax === 'ere' || syntax === 'bre' || syntax === 'rust') && !/[$(-+.?[\\^{|]/.test(text);
}
