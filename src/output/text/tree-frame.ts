import type { Source } from '../../input/receiver.js';
import { newlineOf } from '../context.js';
import { printable } from '../names.js';
import { type Destination, type Frame, writeText } from '../destination.js';
import type { OutputSpec } from '../spec.js';

const TRUNK = '│ ';
const BRANCH = '╰╴';
const TRUNK_END = '▔ ';

function indent(depth: number): string {
  return depth === 0 ? '' : TRUNK.repeat(depth - 1) + BRANCH;
}

/** --tree: draws the directories that lead to each entry of a list or a count. */
export class TreeFrame implements Frame {
  readonly #spec: OutputSpec;
  readonly #destination: Destination;
  /** The directories of the last entry, outermost first. */
  #directories: string[] = [];

  constructor(spec: OutputSpec, destination: Destination) {
    this.#spec = spec;
    this.#destination = destination;
  }

  start(): void {
    // The tree has no root row.
  }

  open(source: Source): void {
    const isNamed = this.#spec.report !== 'count' || this.#spec.withFilename || source.members.length > 0;
    if (!isNamed) return;
    const directories = source.path.split(/\/+/).slice(0, -1);
    let shared = 0;
    while (shared < directories.length && directories[shared] === this.#directories[shared]) shared++;
    const ending = this.#closingRow(shared);
    const rows = ending === '' ? [] : [ending];
    if (shared === 0 && directories.length + this.#directories.length > 0) rows.push('');
    for (let depth = shared; depth < directories.length; depth++) {
      rows.push(`${indent(depth)}${printable(directories[depth], this.#spec)}${this.#spec.pathSeparator}`);
    }
    this.#directories = directories;
    this.#writeRows(...rows, indent(directories.length));
  }

  write(bytes: Uint8Array): void {
    this.#destination.write(bytes);
  }

  finish(): void {
    this.#writeRows(this.#closingRow(0), '');
  }

  /** The row that closes all but the outermost `depth` directories. */
  #closingRow(depth: number): string {
    const left = this.#directories.length - depth;
    return left === 0 ? '' : TRUNK.repeat(depth) + TRUNK_END.repeat(left - 1);
  }

  /** Writes no terminator after the last row. */
  #writeRows(...rows: string[]): void {
    writeText(this.#destination, rows.join(newlineOf(this.#spec)));
  }
}
