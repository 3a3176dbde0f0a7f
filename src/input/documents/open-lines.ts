// The markup that all kinds of OpenDocument files share, turned into lines.
import { resolveLink } from './document-zip.js';
import { MarkupLines, withinLimit, type Markup } from './lines.js';
import { urlsOfFormula } from './link-targets.js';
import type { Passage, Place } from './places.js';
import { attribute, type Attributes } from './xml.js';

export const MARKUP: Markup = {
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

/** Adds alt text and the targets of links, and lists the embedded objects. */
export class OpenLines extends MarkupLines {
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
