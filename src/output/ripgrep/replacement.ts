// ripgrep's -r: a template with `$1` and `${name}`, and the block of lines that results from it.
import { bytesOf } from '../../base/os-string.js';
import type { Match } from '../../match/matcher.js';
import { type Fragment, groupRange, range } from '../template/template.js';
import type { Block } from './block.js';

const REFERENCE = /\$(?:(\$)|\{(\w+)\}|(\w+))/g;

/** Fixed text, or the numbers of the groups that a reference may mean. The first that took part is used. */
type Piece = Uint8Array | readonly number[];

/** Whether a template refers to a group other than the whole match. */
export function usesGroups(template: string): boolean {
  return [...template.matchAll(REFERENCE)].some(([, dollar, braced, bare]) => !dollar && (braced ?? bare) !== '0');
}

export class Replacement {
  readonly #pieces: Piece[] = [];
  readonly #groupCount: number;

  constructor(text: string, groupNames: readonly (string | undefined)[]) {
    this.#groupCount = groupNames.length;
    let done = 0;
    for (const { 0: reference, 1: dollar = '', 2: braced, 3: bare, index } of text.matchAll(REFERENCE)) {
      this.#pieces.push(bytesOf(text.slice(done, index) + dollar));
      done = index + reference.length;
      if (dollar) continue;
      const name = braced ?? bare;
      const named = groupNames.flatMap((groupName, group) => (groupName === name ? [group] : []));
      this.#pieces.push(/^\d+$/.test(name) ? [Number(name)] : named);
    }
    this.#pieces.push(bytesOf(text.slice(done)));
  }

  /**
   * The same for the kernel's printer; undefined if a reference may mean several groups, or one that does not exist.
   */
  template(): Fragment | undefined {
    const references = this.#pieces.flatMap((piece) => (piece instanceof Uint8Array ? [] : [piece]));
    if (references.some((groups) => groups.length !== 1 || groups[0] >= this.#groupCount)) return undefined;
    return {
      parts: this.#pieces.map((piece) => (piece instanceof Uint8Array ? piece : range(...groupRange(piece[0])))),
      groups: Math.max(0, ...references.flat()),
    };
  }

  /** The replacement for a match in `memory`. */
  expand(memory: Buffer, { start, end, groups }: Match): Uint8Array {
    const pieces = this.#pieces;
    if (pieces.length === 1 && pieces[0] instanceof Uint8Array) return pieces[0];
    const texts: Uint8Array[] = [];
    for (const piece of pieces) {
      const group = piece instanceof Uint8Array ? undefined : piece.find((n) => n === 0 || groups[2 * n] >= 0);
      if (piece instanceof Uint8Array) texts.push(piece);
      else if (group === 0) texts.push(memory.subarray(start, end));
      else if (group !== undefined) texts.push(memory.subarray(groups[2 * group], groups[2 * group + 1]));
    }
    return Buffer.concat(texts);
  }
}

/** The block with its replacements in place of its matches. They are the new block's matches. */
export function withReplacements(block: Block): Block {
  const { bytes, start, end, spans, replacements } = block;
  const texts: Uint8Array[] = [];
  const newSpans: number[] = [];
  let done = 0;
  let length = 0;
  replacements.forEach((replacement, i) => {
    texts.push(bytes.subarray(start + done, start + spans[2 * i]), replacement);
    length += spans[2 * i] - done;
    newSpans.push(length, (length += replacement.length));
    done = spans[2 * i + 1];
  });
  const text = Buffer.concat([...texts, bytes.subarray(start + done, end)]);
  return { ...block, bytes: text, start: 0, end: text.length, spans: newSpans };
}
