import type { Node } from '../tree.js';
import type { Cursor } from '../cursor.js';

/** The capturing groups of one pattern, and which of them a back-reference may name at this point. */
export class Groups {
  readonly names: (string | undefined)[] = [];
  /** The groups that a back-reference here may name: those already closed in this top-level alternative. */
  closed: number[] = [];
  readonly #before: number;

  constructor(before: number) {
    this.#before = before;
  }

  capture(name: string | undefined, readBody: () => Node): Node {
    const number = this.names.push(name);
    const item = readBody();
    this.closed.push(number);
    return { kind: 'group', index: this.#before + number, item };
  }

  /** Reads `1`, `g{1}` or `g{name}` behind a backslash, if that comes next. */
  readReference(cursor: Cursor, caseless: boolean, digitOnly: boolean): Node | undefined {
    const start = cursor.index - 1;
    const reference = cursor
      .take(digitOnly ? /([1-9])/y : /([1-9])|g\{(\w+)\}/y)
      ?.slice(1)
      .join('');
    if (reference === undefined) return undefined;
    const number = /^\d+$/.test(reference) ? Number(reference) : this.names.indexOf(reference) + 1;
    if (!this.closed.includes(number)) cursor.fail(`no group ${reference} ends before this back-reference`, start);
    return { kind: 'backreference', groups: [this.#before + number], caseless };
  }
}
