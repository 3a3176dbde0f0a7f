// Word and PowerPoint files (Office Open XML), and the drawings and charts that they share with Excel.
import type { DocumentZip } from './document-zip.js';
import { MarkupLines, readLines, withinLimit, type Markup } from './lines.js';
import { urlOfField, withFragment } from './link-targets.js';
import { linkedEntries, linksOf, listedEntries, mainEntry, urlsById, type Link } from './office-links.js';
import type { Passage, Place } from './places.js';
import { attribute, type Attributes } from './xml.js';

/** The three programs use the same few names for these things. */
const MARKUP: Markup = {
  roles: {
    p: 'paragraph',
    comment: 'paragraph',
    cm: 'paragraph',
    tr: 'row',
    tc: 'cell',
    txbxContent: 'aside',
    tab: { adds: '\t' },
    br: { adds: ' ' },
    cr: { adds: ' ' },
    noBreakHyphen: { adds: '-' },
    // Tab stops, a second copy of a shape for old readers, moved text in its old place, and guides to pronunciation.
    pPr: 'hidden',
    lstStyle: 'hidden',
    Fallback: 'hidden',
    moveFrom: 'hidden',
    rt: 'hidden',
  },
  textElements: ['t', 'text'],
  collapsesSpace: false,
};

/** A chart's titles, and the names of its series and categories, but not its numbers. */
const CHART_MARKUP: Markup = {
  ...MARKUP,
  roles: { ...MARKUP.roles, v: 'paragraph', numCache: 'hidden', numLit: 'hidden' },
  textElements: ['t', 'v'],
};
/** In a workbook, those names are copies of cells, which are searched anyway. */
const WORKBOOK_CHART_MARKUP: Markup = { ...CHART_MARKUP, roles: { ...CHART_MARKUP.roles, strCache: 'hidden' } };

/** The types of the links to entries that hold more text. */
const TEXT_LINKS = ['footnotes', 'endnotes', 'comments', 'header', 'footer', 'diagramData', 'notesSlide'];
const CHART_LINKS = ['chart', 'chartEx'];
/** A slide shows the shapes of its layout, and of that layout's master. */
const MASTER_LINKS = ['slideLayout', 'slideMaster'];

/** What the font Symbol shows for the codes from 0x20 and from 0xA0 on. */
const SYMBOLS = [
  ' !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλµνοπθρστυϖωξψζ{|}∼',
  '€ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…⏐⎯↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√⋅¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑',
];
/** Office stores the codes of a font of symbols as they are, or from this private character on. */
const PRIVATE_CODES = 0xf000;

export async function* readWord(zip: DocumentZip): AsyncGenerator<readonly Passage[]> {
  yield* readOfficeEntry(zip, await mainEntry(zip), undefined);
}

export async function* readPowerPoint(zip: DocumentZip): AsyncGenerator<readonly Passage[]> {
  const slides: { links: readonly Link[]; place: Place }[] = [];
  for (const { target } of await listedEntries(zip, await mainEntry(zip), 'sldId')) {
    const place = { label: 'slide ', number: slides.length + 1 };
    const links = yield* readOfficeEntry(zip, target, place);
    slides.push({ links: links.filter(({ type }) => MASTER_LINKS.includes(type)), place });
  }
  const done = new Set<string>();
  for (const { links, place } of slides) yield* readMasters(zip, links, MASTER_LINKS, place, done);
}

/** Follows one type of link after the other. What several slides share is read once, at the place of the first. */
async function* readMasters(
  zip: DocumentZip,
  links: readonly Link[],
  types: readonly string[],
  place: Place,
  done: Set<string>,
): AsyncGenerator<readonly Passage[]> {
  for (const name of linkedEntries(links, types.slice(0, 1))) {
    if (done.has(name) || !zip.has(name)) continue;
    done.add(name);
    const ownLinks = await linksOf(zip, name);
    yield* readLines(zip.read(name), new MasterLines(ownLinks, place));
    yield* readMasters(zip, ownLinks, types.slice(1), place, done);
  }
}

/** Reads an entry, and then the notes, comments and charts that it links to. Returns its links. */
export async function* readOfficeEntry(
  zip: DocumentZip,
  name: string,
  place: Place | undefined,
  isInWorkbook = false,
): AsyncGenerator<readonly Passage[], readonly Link[]> {
  const links = await linksOf(zip, name);
  yield* readLines(zip.read(name), new OfficeLines(links, place));
  for (const linked of linkedEntries(links, TEXT_LINKS)) {
    yield* readLines(zip.read(linked), new OfficeLines(await linksOf(zip, linked), place));
  }
  for (const chart of linkedEntries(links, CHART_LINKS)) {
    yield* readLines(zip.read(chart), new MarkupLines(isInWorkbook ? WORKBOOK_CHART_MARKUP : CHART_MARKUP, place));
  }
  return links;
}

function inSymbolFont(char: string): string {
  const code = char.charCodeAt(0) - (char.charCodeAt(0) >= PRIVATE_CODES ? PRIVATE_CODES : 0);
  return (code < 0xa0 ? SYMBOLS[0][code - 0x20] : SYMBOLS[1][code - 0xa0]) ?? char;
}

/** Adds the text that is kept in attributes and field codes: symbols, alt text and the targets of links. */
class OfficeLines extends MarkupLines {
  readonly #urls: ReadonlyMap<string, string>;
  #fieldCode = '';
  #isInFieldCode = false;
  /** A run's formatting ends with what it was before a tracked change. */
  #isInFormerFormat = false;
  /** The characters of the current run that are in the font Symbol. */
  #symbols: RegExp | undefined;

  constructor(links: readonly Link[], place: Place | undefined) {
    super(MARKUP, place);
    this.#urls = urlsById(links);
  }

  override open(name: string, attributes: Attributes): void {
    super.open(name, attributes);
    this.#isInFieldCode = name === 'instrText';
    if (name === 'docPr' || name === 'cNvPr') this.addNotes(attributes.title, attributes.descr);
    else if (name === 'shape') this.addNotes(attributes.alt);
    else if (name === 'hyperlink' || name === 'hlinkClick') this.#addLink(attributes);
    else if (name === 'fldSimple') this.addNotes(urlOfField(attribute(attributes, 'instr') ?? ''));
    else if (name === 'fldChar') this.#endFieldCode();
    else if (name === 'r') this.#symbols = undefined;
    else if (name === 'rPrChange') this.#isInFormerFormat = true;
    else if (name === 'rFonts' && !this.#isInFormerFormat && attribute(attributes, 'ascii') === 'Symbol')
      this.#symbols = /./g;
    else if (name === 'sym') this.#addSymbol(attributes);
  }

  override close(name: string): void {
    this.#isInFieldCode = false;
    if (name === 'rPrChange') this.#isInFormerFormat = false;
    super.close(name);
  }

  override text(text: string): void {
    if (this.#isInFieldCode) this.#fieldCode = withinLimit(this.#fieldCode + text);
    else super.text(this.#symbols ? text.replace(this.#symbols, inSymbolFont) : text);
  }

  /** In Word the element is one character. In a slide it names the font for a run's private characters. */
  #addSymbol(attributes: Attributes): void {
    if (attributes.typeface === 'Symbol') this.#symbols = /[\uf020-\uf0ff]/g;
    const code = parseInt(attribute(attributes, 'char') ?? '', 16);
    if (!(code >= 0x20)) return;
    const char = String.fromCharCode(code);
    this.add(attribute(attributes, 'font') === 'Symbol' ? inSymbolFont(char) : char);
  }

  #addLink(attributes: Attributes): void {
    this.addNotes(withFragment(this.#urls.get(attribute(attributes, 'id') ?? ''), attribute(attributes, 'anchor')));
  }

  #endFieldCode(): void {
    this.addNotes(urlOfField(this.#fieldCode));
    this.#fieldCode = '';
  }
}

/** Leaves out what no slide shows: the prompts in placeholders, and the stand-ins for fields such as the slide's number. */
class MasterLines extends OfficeLines {
  #isPlaceholder = false;

  protected override hides(name: string): boolean {
    if (name === 'nvPr' || name === 'ph') this.#isPlaceholder = name === 'ph';
    return name === 'fld' || (name === 'txBody' && this.#isPlaceholder);
  }
}
