// What OpenDocument's master pages add to a page: the shapes behind a slide, and a sheet's header and footer.
import { OpenLines } from './open-lines.js';
import type { Place } from './places.js';
import { withoutPageLabels } from './sheet-headers.js';
import { attribute, type Attributes } from './xml.js';

/** A master holds only stand-ins for these fields, such as `<number>`. */
const FIELDS = ['page-number', 'page-count', 'page-name', 'sheet-name', 'file-name', 'date', 'time'];
/** Slides show a master's placeholders of these classes. The others hold prompts. */
export const SHOWN_PLACEHOLDERS = ['header', 'footer', 'date-time'];

/** Reads the masters that have a place, without what no page shows. */
export class MasterLines extends OpenLines {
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
