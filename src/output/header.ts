import type { OutputSpec } from './spec.js';
import type { Piece } from './template/template.js';

/** How a style prints each field, with its colour. The options decide which of the numbers appear. */
export interface HeaderFields {
  readonly name: Piece;
  /** What follows the name, and what follows each other field. */
  readonly afterName: Piece;
  readonly separator: string;
  readonly place?: Piece;
  readonly line: Piece;
  readonly column?: Piece;
  readonly offset: Piece;
  readonly link: readonly [start: Piece, end: Piece];
}

/** What stands before a line, in every dialect. A link ends before the last separator. */
export function joinHeader(spec: OutputSpec, fields: HeaderFields): Piece {
  const { name, afterName, separator, place, line, column, offset, link } = fields;
  const wanted = [place, spec.lineNumber && line, spec.columnNumber && column, spec.byteOffset && offset];
  const others = wanted.flatMap((field) => (field ? [field] : []));
  const joined = others.map((field, index) => [index === 0 ? afterName : separator, field]);
  return [link[0], name, joined, link[1], others.length === 0 ? afterName : separator];
}
