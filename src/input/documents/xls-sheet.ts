// One sheet of an old Excel workbook. Its cells may come in any order, so they are gathered before any line is made.
import type { CellFormats } from './cell-formats.js';
import { withinLimit } from './lines.js';
import { linePassage, type Passage, sheetPlace } from './places.js';
import { headerPassages } from './sheet-headers.js';
import { altTextsOf, linkOf, linkOfFormula } from './xls-objects.js';
import type { XlsRecord } from './xls-records.js';

const FORMULA = 0x0006;
const HEADER = 0x0014;
const FOOTER = 0x0015;
const NOTE = 0x001c;
const OBJECT = 0x005d;
const MULTIPLE_RK = 0x00bd;
const RICH_LABEL = 0x00d6;
const DRAWING = 0x00ec;
const SHARED_LABEL = 0x00fd;
const TEXT_OBJECT = 0x01b6;
const HYPERLINK = 0x01b8;
const NUMBER = 0x0203;
const LABEL = 0x0204;
const BOOLEAN_OR_ERROR = 0x0205;
const FORMULA_STRING = 0x0207;
const RK = 0x027e;
const CHART_TEXT = 0x100d;
const CELL_TYPES = new Set([FORMULA, MULTIPLE_RK, RICH_LABEL, SHARED_LABEL, NUMBER, LABEL, BOOLEAN_OR_ERROR, RK]);

const LAST_COLUMN = 255;
/** Before Excel 97, a comment is cut into records of this size, and all but the first have this row. */
const OLD_NOTE_BYTES = 2048;
const CONTINUED_NOTE = 0xffff;
/** Where a formula's tokens start, counted from the end of its result. Their length comes right before them. */
const TOKENS_OFFSET = 8;
const DOUBLE = Buffer.alloc(8);
// prettier-ignore
const ERRORS = new Map([
  [0, '#NULL!'], [7, '#DIV/0!'], [15, '#VALUE!'], [23, '#REF!'], [29, '#NAME?'], [36, '#NUM!'], [42, '#N/A'],
]);

export interface XlsWorkbook {
  /** It is from Excel 97 or later. */
  readonly isUnicode: boolean;
  readonly strings: readonly string[];
  readonly formats: CellFormats;
  readString(record: XlsRecord, length: number): string;
  /** A string that starts with its length: one byte of it before Excel 97, and two since. */
  readCountedString(record: XlsRecord): string;
}

/** A comment, link, text box, alt text, chart title or number in full. Rows count from 0. */
interface Note {
  readonly text: string;
  row?: number;
  /** It needs no line of its own if a cell of its row shows it. */
  readonly isLink?: boolean;
}

export class XlsSheet {
  readonly #workbook: XlsWorkbook;
  readonly #name: string;
  readonly #rows: string[][] = [];
  readonly #notes: Note[] = [];
  readonly #headers: string[] = [];
  /** By the number of their object, which a later NOTE record ties to a cell. */
  readonly #objectTexts = new Map<number, Note>();
  #objectNumber = 0;
  #lastCell = { row: 0, column: 0 };

  constructor(workbook: XlsWorkbook, name: string) {
    this.#workbook = workbook;
    this.#name = name;
  }

  /** The cells in a chart are copies of those that it shows. */
  add(record: XlsRecord, isInChart: boolean): void {
    if (!CELL_TYPES.has(record.type) && record.type !== FORMULA_STRING) this.#addNote(record);
    else if (isInChart) return;
    else if (record.type === FORMULA_STRING) this.#setLastCell(this.#workbook.readString(record, record.number(2)));
    else this.#addCells(record);
  }

  *passages(): Generator<Passage[]> {
    const name = this.#name;
    yield [linePassage(name, sheetPlace(name))];
    for (const [row, cells] of Object.entries(this.#rows)) {
      yield [linePassage(withinLimit(cells.join('\t')), sheetPlace(name, Number(row) + 1))];
    }
    const notes = this.#notes.filter(({ text, row = 0, isLink }) => !(isLink && this.#rows[row]?.includes(text)));
    yield notes.map(({ text, row }) => linePassage(text, sheetPlace(name, row === undefined ? row : row + 1)));
  }

  headerPassages(): Passage[] {
    return headerPassages(this.#name, this.#headers);
  }

  #addCells(record: XlsRecord): void {
    this.#lastCell = { row: record.number(2), column: record.number(2) };
    if (record.type === MULTIPLE_RK) return this.#addNumbers(record);
    this.#setLastCell(this.#show(record, record.number(2)));
    if (record.type === FORMULA && this.#workbook.isUnicode) this.#addFormulaLink(record.restOfPiece());
  }

  #addNumbers(record: XlsRecord): void {
    const cells = record.restOfPiece();
    for (let at = 0; at + 6 <= cells.length; at += 6, this.#lastCell.column++) {
      this.#setLastCell(this.#showNumber(numberOfRk(cells.readInt32LE(at + 2)), cells.readUInt16LE(at)));
    }
  }

  #setLastCell(text: string): void {
    const { row, column } = this.#lastCell;
    const cells = (this.#rows[row] ??= []);
    // The format has no further columns. Such cells are kept, but must not make a row of mostly tabs.
    cells[column <= LAST_COLUMN ? column : Math.max(cells.length, LAST_COLUMN + 1)] = text;
  }

  #show(record: XlsRecord, style: number): string {
    const workbook = this.#workbook;
    if (record.type === SHARED_LABEL) return workbook.strings[record.number(4)] ?? '';
    if (record.type === LABEL || record.type === RICH_LABEL) return workbook.readString(record, record.number(2));
    if (record.type === RK) return this.#showNumber(numberOfRk(record.number(4) | 0), style);
    if (record.type === BOOLEAN_OR_ERROR) return showCode(record.number(1), record.number(1) === 1);
    const value = record.bytes(8);
    // A formula's result is a number unless it ends in two bytes of ones. A string comes in the next record.
    if (record.type === NUMBER || value.readUInt16LE(6) !== 0xffff)
      return this.#showNumber(value.readDoubleLE(), style);
    return value[0] === 1 || value[0] === 2 ? showCode(value[2], value[0] === 2) : '';
  }

  #showNumber(number: number, style: number): string {
    const { row } = this.#lastCell;
    return this.#workbook.formats.show(String(number), style, (text) => this.#notes.push({ text, row }));
  }

  #addNote(record: XlsRecord): void {
    switch (record.type) {
      case OBJECT:
        this.#objectNumber = record.bytes(8).readUInt16LE(6);
        return;
      case TEXT_OBJECT:
        return this.#addObjectText(record);
      case NOTE:
        return this.#addComment(record);
      case HYPERLINK:
        return this.#addLink(record.number(2), linkOf(record.restOfPiece()));
      case HEADER:
      case FOOTER:
        if (!record.isAtEnd) this.#headers.push(this.#workbook.readCountedString(record));
        return;
      case DRAWING:
        return void this.#notes.push(...altTextsOf(record.restOfPiece()).map((text) => ({ text })));
      case CHART_TEXT:
        return void this.#notes.push({ text: this.#workbook.readString(record, record.bytes(3)[2]) });
    }
  }

  #addObjectText(record: XlsRecord): void {
    const length = record.bytes(12).readUInt16LE(10);
    if (length === 0) return;
    record.nextPiece();
    const note = { text: record.unicodeString(length) };
    this.#notes.push(note);
    this.#objectTexts.set(this.#objectNumber, note);
  }

  #addComment(record: XlsRecord): void {
    const fields = record.bytes(6);
    const row = fields.readUInt16LE();
    if (this.#workbook.isUnicode) {
      const note = this.#objectTexts.get(record.number(2));
      if (note) note.row = row;
    } else {
      const text = this.#workbook.readString(record, Math.min(fields.readUInt16LE(4), OLD_NOTE_BYTES));
      this.#notes.push({ text, row: row === CONTINUED_NOTE ? this.#notes.at(-1)?.row : row });
    }
  }

  #addLink(row: number, text: string | undefined): void {
    if (text !== undefined) this.#notes.push({ text, row, isLink: true });
  }

  #addFormulaLink(fields: Buffer): void {
    if (fields.length < TOKENS_OFFSET) return;
    const tokens = fields.subarray(TOKENS_OFFSET, TOKENS_OFFSET + fields.readUInt16LE(TOKENS_OFFSET - 2));
    this.#addLink(this.#lastCell.row, linkOfFormula(tokens));
  }
}

/** A number packed into 30 bits: an integer or the high bits of a double, perhaps multiplied by 100. */
function numberOfRk(rk: number): number {
  DOUBLE.writeInt32LE(rk & ~3, 4);
  return (rk & 2 ? rk >> 2 : DOUBLE.readDoubleLE()) / (rk & 1 ? 100 : 1);
}

function showCode(code: number, isError: boolean): string {
  if (isError) return ERRORS.get(code) ?? '';
  return code === 0 ? 'FALSE' : 'TRUE';
}
