// The worker's side of `pdf.ts`: opens a PDF with pdf.js, and gives the text of each page that is asked for.
import { existsSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { parentPort, type MessagePort } from 'node:worker_threads';
import { getDocumentProxy } from 'unpdf';
import { describeError } from '../../base/errors.js';
import { packageFile } from '../../package-files.js';

export interface PdfJob {
  readonly bytes: Uint8Array;
  /** Takes 0 to open the file, then page numbers, and answers each with a `PdfReply`. Closing it ends the job. */
  readonly port: MessagePort;
}

export interface PdfReply {
  readonly pageCount?: number;
  /** Whole lines. */
  readonly text?: string;
  readonly error?: { readonly kind: 'encrypted' | 'damaged' | 'character-map'; readonly detail: string };
}

/** What is used of pdf.js. The declarations in unpdf cannot be resolved under Node's rules for modules. */
interface PdfDocument {
  readonly numPages: number;
  getPage(number: number): Promise<{
    getTextContent(): Promise<{ items: { str?: string; hasEOL?: boolean }[] }>;
    getAnnotations(): Promise<Annotation[]>;
    cleanup(): void;
  }>;
  destroy(): Promise<void>;
}

/** The fields of a comment, a link or a form's field that a reader can see. */
interface Annotation {
  readonly contentsObj?: { readonly str: string };
  readonly unsafeUrl?: string;
  readonly fieldType?: string;
  readonly fieldValue?: unknown;
}

let missingMap: string | undefined;

/** Gives pdf.js the character maps that East Asian fonts name. It would drop the text of a missing one in silence. */
class CharacterMaps {
  async fetch({ name }: { name: string }): Promise<{ cMapData: Uint8Array; isCompressed: boolean }> {
    const file = packageFile(`dist/cmaps/${basename(name)}.bcmap`);
    if (!existsSync(file)) missingMap = name;
    return Promise.resolve({ cMapData: new Uint8Array(readFileSync(file)), isCompressed: true });
  }
}

export function servePdf(): void {
  // pdf.js leaves some promises unhandled when a file is damaged. It reports the same errors through others.
  // eslint-disable-next-line no-restricted-globals -- This concerns only the worker's own thread.
  process.on('unhandledRejection', () => undefined);
  parentPort?.on('message', serveJob);
}

function serveJob({ bytes, port }: PdfJob): void {
  let document: PdfDocument | undefined;
  async function answer(page: number): Promise<PdfReply> {
    if (document) return readPage(document, page);
    document = await getDocumentProxy(new Uint8Array(bytes), { verbosity: 0, CMapReaderFactory: CharacterMaps });
    return { pageCount: document?.numPages };
  }
  port.on(
    'message',
    (page: number) =>
      void answer(page)
        .catch(failure)
        .then((reply) => port.postMessage(reply)),
  );
  port.on('close', () => void document?.destroy());
}

async function readPage(document: PdfDocument, number: number): Promise<PdfReply> {
  missingMap = undefined;
  const page = await document.getPage(number);
  const { items } = await page.getTextContent();
  const shown = items.map(({ str = '', hasEOL }) => (hasEOL ? `${str}\n` : str)).join('');
  // A word that was hyphenated at the end of a line is joined again.
  const body = shown.replace(/(?<=\p{L})[-\xad]\n(?=\p{Ll})/gu, '');
  const notes = new Set((await page.getAnnotations()).flatMap(textsOf));
  page.cleanup();
  const lines = [body, ...[...notes].filter((note) => !body.includes(note))].join('\n').split(/[\r\n]+/);
  // A glyph without a character comes out as a control code, which would make the text look binary.
  const text = lines.map((line) => line.replace(/[\0-\x08\x0b-\x1f]/g, '').trimEnd()).filter(Boolean);
  return {
    text: text.map((line) => `${line}\n`).join(''),
    error: missingMap === undefined ? undefined : { kind: 'character-map', detail: missingMap },
  };
}

function textsOf({ contentsObj, unsafeUrl, fieldType, fieldValue }: Annotation): string[] {
  const entered = fieldType === 'Tx' || fieldType === 'Ch' ? [fieldValue].flat() : [];
  return [contentsObj?.str, unsafeUrl, ...entered].filter((text) => typeof text === 'string');
}

function failure(error: unknown): PdfReply {
  const kind = error instanceof Error && error.name === 'PasswordException' ? 'encrypted' : 'damaged';
  return { error: { kind, detail: describeError(error).replace(/\s+/g, ' ').replace(/\.$/, '') } };
}
