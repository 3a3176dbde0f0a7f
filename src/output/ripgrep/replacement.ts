// ripgrep's -r: a template with `$1` and `${name}`, and the block of lines that results from it.
import { bytesOf, stringOf } from '../../base/os-string.js';
import type { Match } from '../../match/matcher.js';
import type { Block } from '../block.js';
import { firstOfGroups, type Piece, range } from '../template/template.js';

const REFERENCE = /\$(?:(\$)|\{(\w+)\}|(\w+))/g;

/** Fixed text, or the numbers of the groups that a reference may mean. The first that took part is used. */
type Item = Buffer | readonly number[];

/** Whether a template refers to a group other than the whole match. */
export function usesGroups(template: string): boolean {
  return [...template.matchAll(REFERENCE)].some(([, dollar, braced, bare]) => !dollar && (braced ?? bare) !== '0');
}

export class Replacement {
  readonly #items: Item[] = [];

  constructor(text: string, groupNames: readonly (string | undefined)[]) {
    let done = 0;
    for (const { 0: reference, 1: dollar = '', 2: braced, 3: bare, index } of text.matchAll(REFERENCE)) {
      this.#items.push(bytesOf(text.slice(done, index) + dollar));
      done = index + reference.length;
      if (dollar) continue;
      const name = braced ?? bare;
      const isMeant = (group: number): boolean =>
        /^\d+$/.test(name) ? Number(name) === group : groupNames[group] === name;
      this.#items.push(Array.from({ length: Math.max(1, groupNames.length) }, (_, group) => group).filter(isMeant));
    }
    this.#items.push(bytesOf(text.slice(done)));
  }

  /** The replacement as a piece of a template. */
  describe(): Piece {
    return this.#items.map((item) =>
      item instanceof Uint8Array ? stringOf(item) : firstOfGroups(item, (ends) => range(...ends)),
    );
  }

  /** The replacement for a match in `memory`, for a block, which is laid out after its matches are replaced. */
  expand(memory: Buffer, { start, end, groups }: Match): Uint8Array {
    const texts = this.#items.map((item) => {
      if (item instanceof Uint8Array) return item;
      const group = item.find((number) => number === 0 || groups[2 * number] >= 0);
      if (group === undefined) return Buffer.of();
      return group === 0 ? memory.subarray(start, end) : memory.subarray(groups[2 * group], groups[2 * group + 1]);
    });
    return texts.length === 1 ? texts[0] : Buffer.concat(texts);
  }
}

/** Puts a block's replacements in place of its matches. They become its matches. */
export function applyReplacements(block: Block): void {
  const { bytes, start, end, spans, replacements } = block;
  const texts: Uint8Array[] = [];
  let done = 0;
  let length = 0;
  block.spans = replacements.flatMap((replacement, index) => {
    texts.push(bytes.subarray(start + done, start + spans[2 * index]), replacement);
    length += spans[2 * index] - done;
    done = spans[2 * index + 1];
    return [length, (length += replacement.length)];
  });
  block.setText(Buffer.concat([...texts, bytes.subarray(start + done, end)]));
}
