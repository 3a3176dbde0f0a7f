// What `ug+` does with a file, by its extension.
import type { Filter } from '../spec.js';

/** The documents that we read ourselves. Each is a zip file of XML. */
export type DocumentKind = 'word' | 'excel' | 'powerpoint' | 'open-text' | 'open-document' | 'epub';

const EXTENSIONS: readonly (readonly [DocumentKind, ...string[]])[] = [
  ['word', 'docx', 'docm', 'dotx'],
  ['excel', 'xlsx', 'xlsm', 'xltx'],
  ['powerpoint', 'pptx', 'pptm', 'ppsx'],
  ['open-text', 'odt', 'ott'],
  ['open-document', 'ods', 'ots', 'odp', 'otp', 'odg'],
  ['epub', 'epub'],
];

export const DOCUMENT_KINDS: ReadonlyMap<string, DocumentKind> = new Map(
  EXTENSIONS.flatMap(([kind, ...extensions]) => extensions.map((extension) => [extension, kind] as const)),
);

/** The programs that read the rest, where they are installed. */
export const DOCUMENT_PROGRAMS: readonly Filter[] = [
  { extensions: ['pdf'], command: ['pdftotext', '%', '-'] },
  { extensions: ['doc'], command: ['antiword', '%'] },
  { extensions: ['rtf'], command: ['pandoc', '--wrap=preserve', '-f', 'rtf', '-t', 'plain', '%'] },
  { extensions: ['gif', 'jpg', 'jpeg', 'mpg', 'mpeg', 'png', 'tif', 'tiff'], command: ['exiftool', '%'] },
];
