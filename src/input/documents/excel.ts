// Excel workbooks. A cell holds a number, its own text, or the index of a string that all sheets share. The
// package xlsx would read a whole workbook into memory, with no limits.
import { CellFormats } from './cell-formats.js';
import type { DocumentZip } from './document-zip.js';
import { type LineBuilder, readLines, withinLimit } from './lines.js';
import { urlsOfFormula, withFragment } from './link-targets.js';
import { type Link, linkedEntries, linksOf, listedEntries, mainEntry, urlsById } from './office-links.js';
import { readOfficeEntry } from './office.js';
import { linePassage, type Passage, type Place, sheetPlace } from './places.js';
import { headerPassages } from './sheet-headers.js';
import { attribute, type Attributes, type XmlHandler } from './xml.js';

const LAST_COLUMN = 16_384;
const HEADERS = new Set(['oddHeader', 'oddFooter', 'evenHeader', 'evenFooter', 'firstHeader', 'firstFooter']);

interface Workbook {
  readonly strings: readonly string[];
  readonly formats: CellFormats;
}

export async function* readExcel(zip: DocumentZip): AsyncGenerator<readonly Passage[]> {
  const main = await mainEntry(zip);
  const workbook = await readWorkbook(zip, main);
  const headers: Passage[][] = [];
  for (const { target, attributes } of await listedEntries(zip, main, 'sheet')) {
    const sheet = attributes.name ?? '';
    const links = await linksOf(zip, target);
    yield [linePassage(sheet, sheetPlace(sheet))];
    const lines = new SheetLines(workbook, sheet, links);
    yield* readLines(zip.read(target), lines);
    headers.push(headerPassages(sheet, lines.headers));
    for (const name of linkedEntries(links, ['comments'])) yield await readComments(zip, name, sheet);
    for (const name of linkedEntries(links, ['drawing'])) yield* readOfficeEntry(zip, name, sheetPlace(sheet), true);
  }
  yield* headers;
}

async function readWorkbook(zip: DocumentZip, main: string): Promise<Workbook> {
  const links = await linksOf(zip, main);
  const [properties] = await zip.list(main, 'workbookPr');
  const strings: string[] = [];
  const stringCollector = valueCollector('si', (text) => strings.push(text));
  const formats = new CellFormats();
  formats.countsFrom1904 = /^(1|true)$/.test(properties?.date1904 ?? '');
  for (const name of linkedEntries(links, ['sharedStrings'])) await zip.scan(name, stringCollector);
  for (const name of linkedEntries(links, ['styles'])) await zip.scan(name, styleCollector(formats));
  return { strings, formats };
}

async function readComments(zip: DocumentZip, name: string, sheet: string): Promise<Passage[]> {
  const lines: Passage[] = [];
  const collector = valueCollector('comment', (text, { ref }) =>
    lines.push(linePassage(text, placeOfCell(sheet, ref))),
  );
  await zip.scan(name, collector);
  return lines;
}

function styleCollector(formats: CellFormats): XmlHandler {
  // The same elements also describe named styles and conditional formats.
  let section = '';
  return {
    open(name, { numFmtId, formatCode = '' }) {
      if (name === 'cellXfs' || name === 'numFmts') section = name;
      if (name === 'xf' && section === 'cellXfs') formats.addStyle(Number(numFmtId));
      if (name === 'numFmt' && section === 'numFmts') formats.define(Number(numFmtId), formatCode);
    },
    close(name) {
      if (name === section) section = '';
    },
  };
}

/** Gathers the characters of a value, in however many runs, but without its guide to pronunciation. */
class ValueText implements XmlHandler {
  #text = '';
  #isInValue = false;
  #isInPhonetics = false;

  open(name: string): void {
    this.#isInPhonetics ||= name === 'rPh';
    this.#isInValue = (name === 't' || name === 'v' || HEADERS.has(name)) && !this.#isInPhonetics;
  }

  close(name: string): void {
    this.#isInPhonetics &&= name !== 'rPh';
    this.#isInValue = false;
  }

  text(text: string): void {
    if (this.#isInValue) this.#text = withinLimit(this.#text + text);
  }

  takeValue(): string {
    const text = this.#text;
    this.#text = '';
    return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));
  }
}

/** Reports the value of each `element` in an entry. */
function valueCollector(element: string, onValue: (text: string, attributes: Attributes) => void): XmlHandler {
  const value = new ValueText();
  let opened: Attributes = {};
  return {
    open(name, attributes) {
      value.open(name);
      if (name === element) opened = attributes;
    },
    close(name) {
      value.close(name);
      if (name === element) onValue(value.takeValue(), opened);
    },
    text: (text) => value.text(text),
  };
}

class SheetLines extends ValueText implements LineBuilder {
  /** The printed headers and footers, with their codes. */
  readonly headers: string[] = [];
  readonly #workbook: Workbook;
  readonly #sheet: string;
  readonly #urls: ReadonlyMap<string, string>;
  /** The targets of links that a cell shows as its text. They need no line of their own. */
  readonly #shownUrls = new Set<string>();
  readonly #allUrls: ReadonlySet<string>;
  readonly #passages: Passage[] = [];
  #line = '';
  #row = 0;
  #column = 0;
  #cell: Attributes = {};
  /** Undefined outside a cell's formula. */
  #formula: string | undefined;
  /** The links of formulas and the digits of numbers. Each follows its row, unless a cell shows it. */
  readonly #rowNotes = new Set<string>();

  constructor(workbook: Workbook, sheet: string, links: readonly Link[]) {
    super();
    this.#workbook = workbook;
    this.#sheet = sheet;
    this.#urls = urlsById(links);
    this.#allUrls = new Set([...this.#urls.values()].map((url) => url.split('#', 1)[0]));
  }

  override open(name: string, attributes: Attributes = {}): void {
    super.open(name);
    if (name === 'c') this.#cell = attributes;
    else if (name === 'row') this.#row = Number(attributes.r) || this.#row + 1;
    else if (name === 'f') this.#formula = '';
    else if (name === 'hyperlink') this.#addLink(attributes);
  }

  override close(name: string): void {
    super.close(name);
    if (name === 'c') this.#addCell();
    if (name === 'f') this.#endFormula();
    if (HEADERS.has(name)) this.headers.push(this.takeValue());
    if (name !== 'row') return;
    const place = sheetPlace(this.#sheet, this.#row);
    this.#passages.push(linePassage(this.#line, place));
    if (this.#rowNotes.size > 0) this.#addRowNotes(place);
    this.#line = '';
    this.#column = 0;
  }

  override text(text: string): void {
    if (this.#formula === undefined) super.text(text);
    else this.#formula = withinLimit(this.#formula + text);
  }

  take(): Passage[] {
    return this.#passages.splice(0);
  }

  #addLink(attributes: Attributes): void {
    const url = withFragment(this.#urls.get(attribute(attributes, 'id') ?? ''), attributes.location);
    if (url === undefined || this.#shownUrls.has(url)) return;
    this.#passages.push(linePassage(url, placeOfCell(this.#sheet, attributes.ref)));
  }

  #endFormula(): void {
    for (const url of urlsOfFormula(this.#formula ?? '')) this.#rowNotes.add(url);
    this.#formula = undefined;
  }

  #addRowNotes(place: Place): void {
    for (const shown of this.#line.split('\t')) this.#rowNotes.delete(shown);
    for (const note of this.#rowNotes) this.#passages.push(linePassage(note, place));
    this.#rowNotes.clear();
  }

  #addCell(): void {
    const skipped = Math.max(columnOf(this.#cell.r ?? '') - this.#column - 1, 0);
    const text = this.#show(this.takeValue());
    if (this.#allUrls.size > 0 && this.#allUrls.has(text.split('#', 1)[0])) this.#shownUrls.add(text);
    this.#column += skipped + 1;
    this.#line = withinLimit(`${this.#line}${'\t'.repeat(skipped)}${text}\t`);
  }

  #show(value: string): string {
    const { t: type = 'n', s: style = 0 } = this.#cell;
    if (value === '') return '';
    if (type === 's') return this.#workbook.strings[Number(value)] ?? '';
    if (type === 'b') return value === '0' ? 'FALSE' : 'TRUE';
    if (type !== 'n' || !Number.isFinite(Number(value))) return value;
    return this.#workbook.formats.show(value, Number(style), (digits) => this.#rowNotes.add(digits));
  }
}

/** 28 for `AB7`. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) column = 26 * column + (reference.charCodeAt(at) & 31);
  return Math.min(column, LAST_COLUMN);
}

function placeOfCell(sheet: string, reference = ''): Place {
  return sheetPlace(sheet, Number(/\d+/.exec(reference)?.[0]) || undefined);
}
