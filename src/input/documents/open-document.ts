// OpenDocument texts, spreadsheets, presentations and drawings.
import { encrypted } from '../unpack/errors.js';
import { type DocumentZip, resolveLink } from './document-zip.js';
import { allDigits, allPercentDigits, type Markup, MarkupLines, MAX_REPEATS, readLines, withinLimit } from './lines.js';
import { urlsOfFormula } from './link-targets.js';
import { linePassage, type Passage, type Place, sheetPlace } from './places.js';
import { withoutPageLabels } from './sheet-headers.js';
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
/** The elements that hold a picture's alt text. */
const ALT_TEXT = ['title', 'desc'];
/** A chart in a spreadsheet has a copy of the cells that it shows, which are searched anyway. */
const SHEET_OBJECT_MARKUP: Markup = { ...MARKUP, roles: { ...MARKUP.roles, table: 'hidden' } };
/** A master holds only stand-ins for these fields, such as `<number>`. */
const FIELDS = ['page-number', 'page-count', 'page-name', 'sheet-name', 'file-name', 'date', 'time'];
/** Slides show a master's placeholders of these classes. The others hold prompts. */
const SHOWN_PLACEHOLDERS = ['header', 'footer', 'date-time'];
/** These hold the text of the headers, footers and dates on slides. */
const DECLARATIONS = SHOWN_PLACEHOLDERS.map((name) => `${name}-decl`);

/** A text keeps its headers and footers with its styles. */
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
  yield lines.footers;
  if (lines.masters.size > 0 && zip.has('styles.xml')) {
    yield* readLines(zip.read('styles.xml'), new MasterLines(lines.masters));
  }
}

/** Adds alt text and the targets of links, and lists the embedded objects. */
class OpenLines extends MarkupLines {
  /** The entries of charts and other embedded documents, with their places. */
  readonly objects = new Map<string, Place | undefined>();
  /** The master pages in use, each with the first place that shows it. */
  readonly masters = new Map<string, Place>();
  /** The headers and footers that are not part of a master. */
  readonly footers: Passage[] = [];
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

  protected useMaster(name: string, place: Place): void {
    if (!this.masters.has(name)) this.masters.set(name, place);
  }
}

class PageLines extends OpenLines {
  readonly #label: string;
  #page = 0;
  /** The texts of headers, footers and dates by their names, until a page has used them. */
  readonly #declared = new Map<string, string>();
  #declaring: string | undefined;

  constructor(label: string) {
    super();
    this.#label = label;
  }

  override open(name: string, attributes: Attributes): void {
    if (name === 'page') this.#beginPage(attributes);
    if (DECLARATIONS.includes(name)) this.#declaring = attribute(attributes, 'name');
    super.open(name, attributes);
  }

  override close(name: string): void {
    this.#declaring = undefined;
    super.close(name);
  }

  override text(text: string): void {
    if (this.#declaring === undefined) return super.text(text);
    this.#declared.set(this.#declaring, withinLimit((this.#declared.get(this.#declaring) ?? '') + text));
  }

  #beginPage(attributes: Attributes): void {
    const place = { label: this.#label, number: ++this.#page };
    this.moveTo(place);
    this.useMaster(attribute(attributes, 'master-page-name') ?? '', place);
    for (const placeholder of SHOWN_PLACEHOLDERS) {
      const name = attribute(attributes, `use-${placeholder}-name`) ?? '';
      const text = this.#declared.get(name);
      if (text !== undefined) this.footers.push(linePassage(text, place));
      this.#declared.delete(name);
    }
  }
}

class SheetLines extends OpenLines {
  #sheet = '';
  #tableDepth = 0;
  #nextRow = 1;
  #repeats = 1;
  readonly #mastersByStyle = new Map<string | undefined, string>();

  override open(name: string, attributes: Attributes): void {
    const master = name === 'style' ? attribute(attributes, 'master-page-name') : undefined;
    if (master) this.#mastersByStyle.set(attribute(attributes, 'name'), master);
    if (name === 'table' && ++this.#tableDepth === 1) {
      this.#sheet = attribute(attributes, 'name') ?? '';
      this.#nextRow = 1;
      const place = sheetPlace(this.#sheet);
      this.useMaster(this.#mastersByStyle.get(attribute(attributes, 'style-name')) ?? 'Default', place);
      this.moveTo(place);
      this.passages.push(linePassage(this.#sheet, place));
    }
    if (name === 'table-cell') this.#beginCell(attributes);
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

  #beginCell(attributes: Attributes): void {
    const [type, value] = [attribute(attributes, 'value-type'), attribute(attributes, 'value')];
    if (value !== undefined) this.addNotes(type === 'percentage' ? allPercentDigits(value) : allDigits(value));
  }
}

/** What the master pages that have a place add to it: the shapes behind a slide, and a sheet's header and footer. */
class MasterLines extends OpenLines {
  readonly #places: ReadonlyMap<string, Place>;

  constructor(places: ReadonlyMap<string, Place>) {
    super();
    this.#places = places;
  }

  override open(name: string, attributes: Attributes): void {
    const place = name === 'master-page' ? this.#places.get(attribute(attributes, 'name') ?? '') : undefined;
    if (place !== undefined) this.moveTo(place);
    super.open(name, attributes);
  }

  protected override takeText(): string {
    return withoutPageLabels(super.takeText());
  }

  protected override hides(name: string, attributes: Attributes): boolean {
    if (name === 'master-page') return !this.#places.has(attribute(attributes, 'name') ?? '');
    if (name === 'handout-master' || name === 'notes' || FIELDS.includes(name)) return true;
    // Outside a paragraph, a title is alt text and not a field.
    if (name === 'title') return this.isInText;
    const placeholder = attribute(attributes, 'class');
    const isPrompt = placeholder !== undefined && !SHOWN_PLACEHOLDERS.includes(placeholder);
    return isPrompt || attribute(attributes, 'display') === 'false';
  }
}
