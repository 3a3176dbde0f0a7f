// Builds the nodes that read text, in the units of the tree: characters, or bytes if some part of the pattern needs them.
import { bytesOf } from '../../base/os-string.js';
import { caseVariants, codePoints } from '../case-folding.js';
import { type CharSet, contains, mayGoBeyondAscii, range, single, union, without, withoutStrays } from '../char-set.js';
import { char, concat, literal, type Node } from '../tree.js';
import { inUtf8 } from '../utf8-sequences.js';
import type { Context } from './context.js';

const HIGH_BYTES = Array.from({ length: 0x80 }, (_, index) => 0x80 + index);

export function textNode(context: Context, text: string): Node {
  const { flags, mode, findings } = context;
  if (flags.caseless && flags.unicode && mode.inBytes) {
    return concat(codePoints(text).map((code) => inUtf8(union(...caseVariants(code, true).map(single)))));
  }
  if (flags.caseless && !flags.unicode && !mode.inBytes) findings.needsBytes ||= /[ks\x80-\uffff]/i.test(text);
  return literal(mode.inBytes ? bytesOf(text).toString('latin1') : text, flags.caseless);
}

export function byteNode({ findings }: Context, byte: number): Node {
  findings.needsBytes = true;
  return literal(String.fromCharCode(byte));
}

/** `set` holds characters, or bytes under `(?-u)`. */
export function setNode({ flags, mode, findings }: Context, set: CharSet): Node {
  if (!mayGoBeyondAscii(set)) return char(set);
  if (flags.unicode) return mode.inBytes ? inUtf8(set) : char(withoutStrays(set));
  findings.needsBytes ||= HIGH_BYTES.some((byte) => contains(set, byte));
  return char(mode.inBytes ? set : without(set, range(0x80, 0x10ffff)));
}
