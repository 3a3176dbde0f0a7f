// Turns a document into lines of text for `ug+`. `kinds.ts` picks a reader by the file's extension. A reader yields
// passages: lines with their place, which are joined here into the text and a `PlaceTable`. Most documents are zip files
// of XML: `document-zip.ts` opens them, `xml.ts` parses an entry, and `lines.ts` builds lines from its elements.
import { InputError } from '../../base/errors.js';
import type { ReaderHooks } from '../hooks.js';
import type { ConvertedText, Item } from '../unpack/format.js';
import { randomAccessTo } from '../unpack/random-access.js';
import { DocumentZip } from './document-zip.js';
import { readEpub } from './epub.js';
import type { DocumentKind, ZipDocumentKind } from './kinds.js';
import { readPowerPoint, readWord } from './office.js';
import { readOpenPages, readOpenSpreadsheet, readOpenText } from './open-document.js';
import { type Passages, placedText } from './places.js';

const ZIP_READERS: Record<ZipDocumentKind, (zip: DocumentZip) => Passages | Promise<Passages>> = {
  word: readWord,
  excel: async (zip) => (await import('./excel.js')).readExcel(zip),
  powerpoint: readPowerPoint,
  'open-text': readOpenText,
  'open-spreadsheet': readOpenSpreadsheet,
  'open-presentation': (zip) => readOpenPages(zip, 'slide '),
  'open-drawing': (zip) => readOpenPages(zip, 'page '),
  epub: readEpub,
};

const ZIP_MAGIC = 'PK\x03\x04';
/** The container of Office's older formats. Newer files are wrapped in it when they have a password. */
const COMPOUND_FILE_MAGIC = '\xd0\xcf\x11\xe0';
const PDF_MAGIC = '%PDF-';
/** Viewers accept this much junk before a PDF's magic number. */
const HEAD_BYTES = 1024;

/** The text, as lines of UTF-8. Undefined if it is a document by name only, such as an editor's lock file. */
export async function readDocument(
  kind: DocumentKind,
  item: Item,
  hooks: ReaderHooks,
): Promise<ConvertedText | undefined> {
  const head = (await item.stream.peek(HEAD_BYTES)).toString('latin1', 0, HEAD_BYTES);
  if (kind === 'pdf') {
    return head.includes(PDF_MAGIC) ? placedText((await import('./pdf.js')).readPdf(item.stream, hooks)) : undefined;
  }
  if (head.startsWith(COMPOUND_FILE_MAGIC)) {
    if (kind !== 'old-excel') throw new InputError('encrypted, or in an older format than its name says');
    return placedText((await import('./xls.js')).readXls(await randomAccessTo(item, 'a document')));
  }
  if (!head.startsWith(ZIP_MAGIC)) return undefined;
  // Many programs save a workbook of the new format under the old extension.
  const read = ZIP_READERS[kind === 'old-excel' ? 'excel' : kind];
  return placedText(await read(new DocumentZip(await randomAccessTo(item, 'a document'))));
}
