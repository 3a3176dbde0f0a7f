// What `ug+` does with a file, by its extension.
import type { Filter } from '../spec.js';

/** The documents that need no other program. */
export type DocumentKind = ZipDocumentKind | 'old-excel' | 'pdf';

/** Each is a zip file of XML. */
export type ZipDocumentKind =
  'word' | 'excel' | 'powerpoint' | 'open-text' | 'open-spreadsheet' | 'open-presentation' | 'open-drawing' | 'epub';

const EXTENSIONS: readonly (readonly [DocumentKind, ...string[]])[] = [
  ['word', 'docx', 'docm', 'dotx', 'dotm'],
  ['excel', 'xlsx', 'xlsm', 'xltx', 'xltm', 'xlam'],
  ['old-excel', 'xls', 'xlt'],
  ['powerpoint', 'pptx', 'pptm', 'ppsx', 'ppsm', 'potx', 'potm'],
  ['open-text', 'odt', 'ott', 'odm', 'otm', 'oth'],
  ['open-spreadsheet', 'ods', 'ots'],
  ['open-presentation', 'odp', 'otp'],
  ['open-drawing', 'odg', 'otg'],
  ['epub', 'epub'],
  ['pdf', 'pdf'],
];

export const DOCUMENT_KINDS: ReadonlyMap<string, DocumentKind> = new Map(
  EXTENSIONS.flatMap(([kind, ...extensions]) => extensions.map((extension) => [extension, kind] as const)),
);

/** Whether a file with this name hides its text from a search that reads no documents. */
export function isDocumentName(name: string): boolean {
  const extension = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
  return DOCUMENT_KINDS.has(extension) || extension === 'doc';
}

/** The programs that read the rest, where they are installed. */
export const DOCUMENT_PROGRAMS: readonly Filter[] = [
  { extensions: ['doc'], command: ['antiword', '%'] },
  { extensions: ['rtf'], command: ['pandoc', '--wrap=preserve', '-f', 'rtf', '-t', 'plain', '%'] },
  { extensions: ['gif', 'jpg', 'jpeg', 'mpg', 'mpeg', 'png', 'tif', 'tiff'], command: ['exiftool', '%'] },
];
