// OpenDocument texts, spreadsheets, presentations and drawings, which share one markup.
import { encrypted } from '../unpack/errors.js';
import { resolveLink, type DocumentZip } from './document-zip.js';
import { MarkupLines, MAX_REPEATS, readLines, withinLimit, type Markup } from './lines.js';
import { urlsOfFormula } from './link-targets.js';
import { linePassage, sheetPlace, type Passage, type Place } from './places.js';
import { attribute, type Attributes } from './xml.js';

const MARKUP: Markup = {
  roles: {
    p: 'paragraph',
    h: 'paragraph',
    'table-row': 'row',
    'table-cell': 'cell',
    'covered-table-cell': 'cell',
    note: 'aside',
    annotation: 'aside',
    frame: 'aside',
    'custom-shape': 'aside',
    s: { adds: ' ' },
    tab: { adds: '\t' },
    'line-break': { adds: ' ' },
    'note-citation': 'hidden',
    'tracked-changes': 'hidden',
    'ruby-text': 'hidden',
    'binary-data': 'hidden',
  },
  textElements: ['p', 'h'],
  collapsesSpace: true,
};

/** A chart in a spreadsheet has a copy of the cells that it shows, which are searched anyway. */
const SHEET_OBJECT_MARKUP: Markup = { ...MARKUP, roles: { ...MARKUP.roles, table: 'hidden' } };
/** The elements that hold a picture's alt text. */
const ALT_TEXT = ['title', 'desc'];

/** A text keeps its headers and footers with its styles. The other kinds have only placeholders there. */
export async function* readOpenText(zip: DocumentZip): AsyncGenerator<readonly Passage[]> {
  // A template may have nothing but styles.
  if (zip.has('content.xml') || !zip.has('styles.xml')) yield* readContent(zip, new OpenLines(), MARKUP);
  if (zip.has('styles.xml')) yield* readLines(zip.read('styles.xml'), new OpenLines());
}

export function readOpenSpreadsheet(zip: DocumentZip): AsyncGenerator<readonly Passage[]> {
  return readContent(zip, new SheetLines(), SHEET_OBJECT_MARKUP);
}

export function readOpenPages(zip: DocumentZip, label: string): AsyncGenerator<readonly Passage[]> {
  return readContent(zip, new PageLines(label), MARKUP);
}

async function* readContent(
  zip: DocumentZip,
  lines: OpenLines,
  objectMarkup: Markup,
): AsyncGenerator<readonly Passage[]> {
  if ((await zip.list('META-INF/manifest.xml', 'encryption-data')).length > 0) throw encrypted();
  yield* readLines(zip.read('content.xml'), lines);
  for (const [name, place] of lines.objects) {
    if (zip.has(name)) yield* readLines(zip.read(name), new MarkupLines(objectMarkup, place));
  }
}

/** Adds alt text and the targets of links, and lists the embedded objects. */
class OpenLines extends MarkupLines {
  /** The entries of charts and other embedded documents, with their places. */
  readonly objects = new Map<string, Place | undefined>();
  #altText: string | undefined;

  constructor() {
    super(MARKUP, undefined);
  }

  override open(name: string, attributes: Attributes): void {
    super.open(name, attributes);
    if (ALT_TEXT.includes(name) && !this.isInText) this.#altText = '';
    if (name === 'table-cell') this.addNotes(urlsOfFormula(attribute(attributes, 'formula') ?? '').join(' '));
    if (name !== 'a' && name !== 'object') return;
    const target = attribute(attributes, 'href') ?? '';
    if (name === 'object') this.objects.set(resolveLink('', `${target}/content.xml`), this.place);
    else if (!target.startsWith('#')) this.addNotes(target);
  }

  override close(name: string): void {
    this.addNotes(this.#altText);
    this.#altText = undefined;
    super.close(name);
  }

  override text(text: string): void {
    if (this.#altText === undefined) super.text(text);
    else this.#altText = withinLimit(this.#altText + text);
  }
}

class PageLines extends OpenLines {
  readonly #label: string;
  #page = 0;

  constructor(label: string) {
    super();
    this.#label = label;
  }

  override open(name: string, attributes: Attributes): void {
    if (name === 'page') this.moveTo({ label: this.#label, number: ++this.#page });
    super.open(name, attributes);
  }
}

class SheetLines extends OpenLines {
  #sheet = '';
  #tableDepth = 0;
  #nextRow = 1;
  #repeats = 1;

  override open(name: string, attributes: Attributes): void {
    if (name === 'table' && ++this.#tableDepth === 1) {
      this.#sheet = attribute(attributes, 'name') ?? '';
      this.#nextRow = 1;
      this.moveTo(sheetPlace(this.#sheet));
      this.passages.push(linePassage(this.#sheet, sheetPlace(this.#sheet)));
    }
    if (name !== 'table-row' || this.#tableDepth !== 1) return super.open(name, attributes);
    this.moveTo(sheetPlace(this.#sheet, this.#nextRow));
    this.#repeats = Math.max(parseInt(attribute(attributes, 'number-rows-repeated') ?? '') || 1, 1);
    // Each repeat has its own place, so the row is repeated here.
    super.open(name, {});
  }

  override close(name: string): void {
    super.close(name);
    if (name === 'table') this.#tableDepth--;
    if (name !== 'table-row' || this.#tableDepth !== 1) return;
    const text = this.takeText();
    for (let row = 0; text !== '' && row < Math.min(this.#repeats, MAX_REPEATS); row++) {
      this.passages.push({ text, place: sheetPlace(this.#sheet, this.#nextRow + row) });
    }
    this.#nextRow += this.#repeats;
  }
}
