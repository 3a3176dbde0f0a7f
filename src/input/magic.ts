// Tests of a file's first bytes against byte regexes: -M and --filter-magic-label.
import { LF } from '../base/utf8.js';
import type { Kernel } from '../kernel/kernel.js';
import { compilePattern } from '../match/compile.js';
import { Match } from '../match/matcher.js';
import { DEFAULT_PATTERN_BEHAVIOR } from '../pattern/behavior.js';
import type { InputSpec } from './spec.js';
import type { HeadTest } from './text/source-decoder.js';
import { MAGIC_BYTES } from './unpack/format.js';

export type MagicTest = (head: Buffer) => boolean;

/** The -M tests: `unnamed` for a file that no name filter selected, and `named` for one that a name filter did. */
export interface MagicRules {
  readonly unnamed: HeadTest;
  readonly named: HeadTest | undefined;
}

export async function compileMagicRules(magic: InputSpec['magic'], kernel: Kernel): Promise<MagicRules> {
  const isIncluded = inEitherForm(await compileMagic(magic.include, kernel));
  const isExcluded = inEitherForm(await compileMagic(magic.exclude, kernel));
  return {
    unnamed: (stored, decoded) => isIncluded(stored, decoded) && !isExcluded(stored, decoded),
    named: magic.exclude.length === 0 ? undefined : (stored, decoded) => !isExcluded(stored, decoded),
  };
}

/** Tests both the stored and the decoded bytes, so that `#!` and `\xff\xfe` both find a script saved as UTF-16. */
function inEitherForm(test: MagicTest): HeadTest {
  return (stored, decoded) => test(stored) || (decoded !== stored && test(decoded));
}

/** The test holds if any of the patterns matches at the very start. */
export async function compileMagic(patterns: readonly string[], kernel: Kernel): Promise<MagicTest> {
  if (patterns.length === 0) return () => false;
  const { matcher } = await compilePattern(
    {
      clauses: [patterns.map((text) => ({ text, syntax: 'ere', role: 'match' }))],
      boolean: false,
      scope: 'lines',
      behavior: DEFAULT_PATTERN_BEHAVIOR,
      caseMode: 'sensitive',
      extent: 'any',
      unicode: false,
      emptyMatches: true,
      dotAll: false,
      freeSpace: false,
      multiline: false,
      terminator: LF,
      captures: false,
    },
    kernel,
  );
  const start = kernel.allocate(MAGIC_BYTES + 1);
  const match = new Match();
  return (head) => {
    const last = start + head.copy(kernel.bytes, start, 0, MAGIC_BYTES);
    kernel.bytes[last] = LF;
    const end = matcher.spansLines ? last : kernel.loops.findByte(start, last, LF);
    const outcome = matcher.findMatch({ start, end, startsInput: true, endsInput: true }, start, match);
    return outcome === 'found' && match.start === start;
  };
}
