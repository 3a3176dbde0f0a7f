// Turns a document into lines of text for `ug+`. `kinds.ts` picks a reader by the file's extension. Most documents are
// zip files of XML: `document-zip.ts` opens them, `xml.ts` parses an entry, and `lines.ts` builds lines from its elements.
import { InputError } from '../../base/errors.js';
import type { Chunks } from '../unpack/byte-stream.js';
import type { Item } from '../unpack/item.js';
import { fileAccess, memoryAccess } from '../unpack/random-access.js';
import { readEpub } from './epub.js';
import { readExcel } from './excel.js';
import type { DocumentKind } from './kinds.js';
import { readPowerPoint, readWord } from './office.js';
import { readOpenDocument, readOpenText } from './open-document.js';
import { DocumentZip } from './document-zip.js';

const READERS: Record<DocumentKind, (zip: DocumentZip) => Chunks> = {
  word: readWord,
  excel: readExcel,
  powerpoint: readPowerPoint,
  'open-text': readOpenText,
  'open-document': readOpenDocument,
  epub: readEpub,
};

const ZIP_MAGIC = 'PK\x03\x04';
/** Office wraps a file that has a password in its older container. */
const COMPOUND_FILE_MAGIC = '\xd0\xcf\x11\xe0';

/** The text, as lines of UTF-8. Undefined if it is a document by name only, such as an editor's lock file. */
export async function readDocument(kind: DocumentKind, { stream, origin }: Item): Promise<Chunks | undefined> {
  const magic = (await stream.peek(ZIP_MAGIC.length)).toString('latin1', 0, ZIP_MAGIC.length);
  if (magic === COMPOUND_FILE_MAGIC) throw new InputError('encrypted, or in an older format than its name says');
  if (magic !== ZIP_MAGIC) return undefined;
  const file = origin?.isStored ? fileAccess(origin.descriptor) : await memoryAccess(stream, 'a document');
  return READERS[kind](new DocumentZip(file));
}
