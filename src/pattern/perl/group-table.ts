import type { Cursor } from '../cursor.js';

const MAX_GROUPS = 65535;
const MAX_NAME_LENGTH = 128;

/**
 * Numbers and names the capturing groups. A reference may come before its group, so a pattern with references is parsed
 * twice. The second pass resolves them with the `complete` table from the first.
 */
export class GroupTable {
  /** By the pattern's own group numbers, from 0. */
  readonly names: (string | undefined)[] = [undefined];
  /** The number of the group opened last. A branch reset `(?|...)` lowers it for each alternative. */
  latest = 0;
  hasReferences = false;
  readonly #numbers = new Map<string, number[]>();
  readonly #cursor: Cursor;
  readonly #groupsBefore: number;
  readonly #complete: GroupTable | undefined;

  constructor(cursor: Cursor, groupsBefore: number, complete?: GroupTable) {
    this.#cursor = cursor;
    this.#groupsBefore = groupsBefore;
    this.#complete = complete;
  }

  /** Returns the new group's index in the tree. */
  open(name?: string, mayRepeatName = false): number {
    const number = ++this.latest;
    if (number > MAX_GROUPS) this.#cursor.fail(`more than ${MAX_GROUPS} capturing groups`);
    if (number === this.names.length) this.names.push(undefined);
    if (name !== undefined && this.names[number] !== name) this.#name(number, name, mayRepeatName);
    return number + this.#groupsBefore;
  }

  /** Reads a group's name and the delimiter after it. */
  readName(closer: string): string {
    const name = this.#cursor.take(/[\p{L}_][\p{L}\p{Nd}_]*/uy)?.[0];
    if (name === undefined) this.#cursor.fail('a group name must start with a letter or an underscore');
    if (name.length > MAX_NAME_LENGTH) this.#cursor.fail(`a group name is longer than ${MAX_NAME_LENGTH} characters`);
    this.#cursor.expect(closer);
    return name;
  }

  /** Reads `<name>`, `'name'` or another form whose opening and closing characters are among `delimiters`. */
  readDelimitedName(...delimiters: string[]): string | undefined {
    const found = delimiters.find(([opener]) => this.#cursor.eat(opener));
    return found && this.readName(found[1]);
  }

  hasName(name: string): boolean {
    this.hasReferences = true;
    return this.#complete !== undefined && this.#complete.#numbers.has(name);
  }

  /** The indexes of the groups that have a name. */
  named(name: string): number[] {
    this.hasReferences = true;
    if (!this.#complete) return [];
    const numbers = this.#complete.#numbers.get(name) ?? this.#cursor.fail(`there is no group named ${name}`);
    return numbers.map((number) => number + this.#groupsBefore);
  }

  /** The index of the group that `2`, `-1` or `+1` means here. */
  numbered(reference: string): number {
    this.hasReferences = true;
    const value = Number(reference);
    const number = value + (reference[0] === '+' ? this.latest : reference[0] === '-' ? this.latest + 1 : 0);
    const exists = value !== 0 && number > 0 && number < (this.#complete?.names.length ?? Infinity);
    return exists ? number + this.#groupsBefore : this.#cursor.fail(`there is no group ${reference}`);
  }

  /** As `numbered`, for a call, where 0 is the whole pattern. */
  called(reference: string): number {
    return /^0+$/.test(reference) ? 0 : this.numbered(reference);
  }

  #name(number: number, name: string, mayRepeatName: boolean): void {
    const sameName = this.#numbers.get(name) ?? [];
    if (this.names[number] !== undefined) this.#cursor.fail(`group ${number} has two different names`);
    if (sameName.length > 0 && !mayRepeatName) this.#cursor.fail(`two groups are named ${name}; (?J) allows that`);
    this.names[number] = name;
    sameName.push(number);
    this.#numbers.set(name, sameName);
  }
}
