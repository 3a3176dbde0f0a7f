// OpenDocument texts, spreadsheets and presentations, which share one markup.
import { encrypted } from '../unpack/errors.js';
import { readMarkup, type Markup } from './lines.js';
import type { DocumentZip } from './document-zip.js';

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

export async function* readOpenDocument(zip: DocumentZip): AsyncGenerator<Buffer> {
  if ((await zip.list('META-INF/manifest.xml', 'encryption-data')).length > 0) throw encrypted();
  yield* readMarkup(zip.read('content.xml'), MARKUP);
}

/** A text keeps its headers and footers with its styles. The other kinds have only placeholders there. */
export async function* readOpenText(zip: DocumentZip): AsyncGenerator<Buffer> {
  yield* readOpenDocument(zip);
  if (zip.has('styles.xml')) yield* readMarkup(zip.read('styles.xml'), MARKUP);
}
