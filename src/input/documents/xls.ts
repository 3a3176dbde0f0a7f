// Workbooks of Excel 5 to 2003. The stream starts with what all sheets share, and then has the sheets one after another.
// Each of these parts runs from a BOF record to an EOF record, and a sheet's charts are nested in it the same way.
import { runInNewContext } from 'node:vm';
import type * as Cfb from 'cfb';
import { loadPackage } from '../../package-files.js';
import { loadIconv } from '../text/encodings.js';
import { corrupt, encrypted, tooLarge, truncated, unsupported } from '../unpack/errors.js';
import type { RandomAccess } from '../unpack/format.js';
import { CellFormats } from './cell-formats.js';
import type { Passage } from './places.js';
import { recordsOf, type XlsRecord } from './xls-records.js';
import { XlsSheet, type XlsWorkbook } from './xls-sheet.js';

const BOF = 0x0809;
const EOF = 0x000a;
const DATE_MODE = 0x0022;
const FILE_PASS = 0x002f;
const CODE_PAGE = 0x0042;
const BOUND_SHEET = 0x0085;
const XF = 0x00e0;
const SHARED_STRINGS = 0x00fc;
const FORMAT = 0x041e;

const EXCEL_5 = 0x0500;
const EXCEL_97 = 0x0600;
const VISUAL_BASIC_MODULE = 6;
const MAC_CODE_PAGES = [10000, 32768];
const MAX_FILE_BYTES = 512 << 20;

export function* readXls(file: RandomAccess): Generator<readonly Passage[]> {
  const stream = workbookStream(file);
  if (stream === undefined) throw corrupt('xls', 'it holds no workbook');
  if (stream.length < 6 || stream.readUInt16LE() !== BOF) throw encrypted();
  const version = stream.readUInt16LE(4);
  if (version < EXCEL_5) throw unsupported('a workbook from before Excel 5');
  const workbook = new Workbook(version >= EXCEL_97);
  let sheet: XlsSheet | undefined;
  const headers: Passage[][] = [];
  let depth = 0;
  try {
    for (const record of recordsOf(stream)) {
      if (record.type === BOF && depth++ === 0 && record.offset > 0) {
        sheet = new XlsSheet(workbook, workbook.takeSheetName(record.offset));
      } else if (record.type === EOF && depth > 0 && --depth === 0) {
        yield* sheet?.passages() ?? [];
        headers.push(sheet?.headerPassages() ?? []);
        sheet = undefined;
        // Padding may follow the last sheet.
        if (!workbook.hasMoreSheets) return yield* headers;
      } else if (depth > 0) {
        (sheet ?? workbook).add(record, depth > 1);
      }
    }
    throw truncated();
  } catch (error) {
    yield* sheet?.passages() ?? [];
    throw error;
  }
}

/** The workbook lies in a compound file, which is a small file system. */
function workbookStream(file: RandomAccess): Buffer | undefined {
  if (file.size > MAX_FILE_BYTES) throw tooLarge('the document', MAX_FILE_BYTES);
  const cfb = loadPackage('cfb') as typeof Cfb;
  const bytes = file.read(0, file.size);
  try {
    // cfb follows a damaged chain of sectors or entries in circles. A sound file takes a small part of this time.
    const timeout = 1000 + Math.ceil(file.size / 50_000);
    const streams = runInNewContext('parse()', { parse: () => cfb.parse(bytes) }, { timeout }) as Cfb.CFB$Container;
    const found = ['/Workbook', '/Book', '/EncryptedPackage'].map((name) => cfb.find(streams, name)).find(Boolean);
    return found?.content && Buffer.from(found.content);
  } catch {
    throw corrupt('xls', 'its directory is cut off or damaged');
  }
}

class Workbook implements XlsWorkbook {
  readonly isUnicode: boolean;
  readonly strings: string[] = [];
  readonly formats = new CellFormats();
  /** By the offset of each sheet's first record. */
  readonly #sheetNames = new Map<number, string>();
  #encoding = 'cp1252';

  constructor(isUnicode: boolean) {
    this.isUnicode = isUnicode;
  }

  get hasMoreSheets(): boolean {
    return this.#sheetNames.size > 0;
  }

  /** Some programs store wrong offsets. The sheets then come in the order of their names. */
  takeSheetName(offset: number): string {
    const [first] = this.#sheetNames.keys();
    const key = this.#sheetNames.has(offset) ? offset : first;
    const name = this.#sheetNames.get(key) ?? '';
    this.#sheetNames.delete(key);
    return name;
  }

  readString(record: XlsRecord, length: number): string {
    return this.isUnicode ? record.unicodeString(length) : loadIconv().decode(record.bytes(length), this.#encoding);
  }

  readCountedString(record: XlsRecord): string {
    return this.readString(record, record.number(this.isUnicode ? 2 : 1));
  }

  add(record: XlsRecord): void {
    switch (record.type) {
      case FILE_PASS:
        throw encrypted();
      case CODE_PAGE:
        return this.#setCodePage(record.number(2));
      case DATE_MODE:
        this.formats.countsFrom1904 = record.number(2) === 1;
        return;
      case FORMAT:
        return this.formats.define(record.number(2), this.readCountedString(record));
      case XF:
        return this.formats.addStyle(record.bytes(4).readUInt16LE(2));
      case BOUND_SHEET:
        return this.#addSheet(record);
      case SHARED_STRINGS:
        for (record.bytes(8); !record.isAtEnd;) this.strings.push(record.unicodeString(record.number(2)));
    }
  }

  #addSheet(record: XlsRecord): void {
    const fields = record.bytes(6);
    const name = this.readString(record, record.number(1));
    // A module of Visual Basic is listed too, but has no records.
    if (fields[5] === VISUAL_BASIC_MODULE) return;
    const offset = fields.readUInt32LE();
    this.#sheetNames.set(this.#sheetNames.has(offset) ? -record.offset : offset, name);
  }

  #setCodePage(codePage: number): void {
    if (this.isUnicode) return;
    const encoding = MAC_CODE_PAGES.includes(codePage) ? 'macintosh' : `cp${codePage}`;
    if (loadIconv().encodingExists(encoding)) this.#encoding = encoding;
  }
}
