// Excel workbooks. A cell holds a number, its own text, or the index of a string that all sheets share.
import { readLines, readMarkup, withinLimit, type LineBuilder } from './lines.js';
import { linkedEntries, listedEntries, mainEntry, OFFICE_MARKUP } from './office.js';
import type { DocumentZip } from './document-zip.js';
import type { Attributes, XmlHandler } from './xml.js';

const DAY_SECONDS = 86_400;
/** Dates are counts of days. These are the counts of 1 January 1970 in the two systems in use. */
const UNIX_DAY = 25_569;
const UNIX_DAY_FROM_1904 = 24_107;
const LAST_DAY = 2_958_465;
const LAST_COLUMN = 16_384;

interface Workbook {
  readonly strings: readonly string[];
  /** By the index of a cell's style. */
  readonly showsDate: readonly boolean[];
  readonly unixDay: number;
}

export async function* readExcel(zip: DocumentZip): AsyncGenerator<Buffer> {
  const main = await mainEntry(zip);
  const [properties] = await zip.list(main, 'workbookPr');
  const strings = new SharedStrings();
  const styles = new DateStyles();
  for (const name of await linkedEntries(zip, main, ['sharedStrings'])) await zip.scan(name, strings);
  for (const name of await linkedEntries(zip, main, ['styles'])) await zip.scan(name, styles);
  const unixDay = /^(1|true)$/.test(properties?.date1904 ?? '') ? UNIX_DAY_FROM_1904 : UNIX_DAY;
  const workbook = { strings: strings.list, showsDate: styles.showsDate, unixDay };
  for (const sheet of await listedEntries(zip, main, 'sheet')) {
    yield* readLines(zip.read(sheet), new SheetLines(workbook));
    for (const name of await linkedEntries(zip, sheet, ['comments', 'drawing']))
      yield* readMarkup(zip.read(name), OFFICE_MARKUP);
  }
}

/** Gathers the characters of a value, in however many runs, but without its guide to pronunciation. */
class ValueText implements XmlHandler {
  #text = '';
  #isInValue = false;
  #isInPhonetics = false;

  open(name: string): void {
    this.#isInPhonetics ||= name === 'rPh';
    this.#isInValue = (name === 't' || name === 'v') && !this.#isInPhonetics;
  }

  close(name: string): void {
    this.#isInPhonetics &&= name !== 'rPh';
    this.#isInValue = false;
  }

  text(text: string): void {
    if (this.#isInValue) this.#text = withinLimit(this.#text + text);
  }

  protected takeValue(): string {
    const unescaped = this.#text.replace(/_x([\dA-F]{4})_/g, (_, code: string) =>
      String.fromCharCode(parseInt(code, 16)),
    );
    this.#text = '';
    return unescaped.replace(/[\r\n]+/g, ' ');
  }
}

class SharedStrings extends ValueText {
  readonly list: string[] = [];

  override close(name: string): void {
    super.close(name);
    if (name === 'si') this.list.push(this.takeValue());
  }
}

class DateStyles implements XmlHandler {
  readonly showsDate: boolean[] = [];
  /** The built-in formats of dates and times, and then the workbook's own. */
  readonly #dateFormats = new Set([14, 15, 16, 17, 18, 19, 20, 21, 22, 45, 47]);
  #isInCellStyles = false;

  open(name: string, { numFmtId, formatCode = '' }: Attributes): void {
    this.#isInCellStyles ||= name === 'cellXfs';
    if (name === 'xf' && this.#isInCellStyles) this.showsDate.push(this.#dateFormats.has(Number(numFmtId)));
    if (name !== 'numFmt') return;
    // `[h]` counts hours beyond a day, so that is no time of day.
    const isDate = /[dyhs]/i.test(formatCode.replace(/"[^"]*"|\\.|\[[^\]]*\]/g, '')) && !/\[h+\]/i.test(formatCode);
    if (isDate) this.#dateFormats.add(Number(numFmtId));
  }

  close(name: string): void {
    this.#isInCellStyles &&= name !== 'cellXfs';
  }
}

class SheetLines extends ValueText implements LineBuilder {
  readonly #workbook: Workbook;
  #done = '';
  #line = '';
  #column = 0;
  #cell: Attributes = {};

  constructor(workbook: Workbook) {
    super();
    this.#workbook = workbook;
  }

  override open(name: string, attributes: Attributes = {}): void {
    super.open(name);
    if (name === 'c') this.#cell = attributes;
  }

  override close(name: string): void {
    super.close(name);
    if (name === 'c') this.#addCell();
    if (name !== 'row') return;
    const line = this.#line.trimEnd();
    this.#done = withinLimit(this.#done + (line && `${line}\n`));
    this.#line = '';
    this.#column = 0;
  }

  take(): string {
    const done = this.#done;
    this.#done = '';
    return done;
  }

  #addCell(): void {
    const skipped = Math.max(columnOf(this.#cell.r ?? '') - this.#column - 1, 0);
    this.#column += skipped + 1;
    this.#line = withinLimit(`${this.#line}${'\t'.repeat(skipped)}${this.#show(this.takeValue())}\t`);
  }

  #show(value: string): string {
    const { t: type = 'n', s: style = 0 } = this.#cell;
    if (value === '') return '';
    if (type === 's') return this.#workbook.strings[Number(value)] ?? '';
    if (type === 'b') return value === '0' ? 'FALSE' : 'TRUE';
    const number = Number(value);
    if (type !== 'n' || !Number.isFinite(number)) return value;
    const isDate = this.#workbook.showsDate[Number(style)] && number >= 0 && number <= LAST_DAY;
    // Excel stores 17 digits and shows 15, so what was typed as 0.7 may be stored as 0.69999999999999996.
    return isDate ? showDate(number, this.#workbook.unixDay) : String(Number(number.toPrecision(15)));
  }
}

/** 28 for `AB7`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) column = 26 * column + (reference.charCodeAt(at) & 31);
  return Math.min(column, LAST_COLUMN);
}

function showDate(days: number, unixDay: number): string {
  const [date, time] = new Date(1000 * Math.round((days - unixDay) * DAY_SECONDS)).toISOString().split(/[T.]/);
  if (days < 1) return time;
  return Number.isInteger(days) ? date : `${date} ${time}`;
}
