import { StringDecoder } from 'node:string_decoder';
import { Parser } from 'htmlparser2';
import { createDecoder, type Decoder } from '../text/decoders.js';
import { encodingOfHead } from '../text/head.js';
import type { Chunks } from '../unpack/byte-stream.js';
import { corrupt, tooLarge } from '../unpack/errors.js';

/** The most that is held of one tag, comment or line. */
export const MAX_TEXT_BYTES = 64 << 20;
const MAX_DEPTH = 2000;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Elements are named without their prefix, which differs between programs. */
export interface XmlHandler {
  open?(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

/** Calls the handler as the chunks come, and then yields whether that was the last, so that its results can be passed on. */
export async function* parseXml(chunks: Chunks, handler: XmlHandler, isHtml = false): AsyncGenerator<boolean> {
  let depth = 0;
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        if (++depth > MAX_DEPTH) throw corrupt('document', `its elements are nested more than ${MAX_DEPTH} deep`);
        handler.open?.(localName(name), attributes);
      },
      onclosetag(name) {
        depth--;
        handler.close?.(localName(name));
      },
      ontext: (text) => handler.text?.(text),
    },
    { xmlMode: !isHtml, recognizeSelfClosing: true, recognizeCDATA: true },
  );
  let length = 0;
  for await (const text of decodeText(chunks)) {
    parser.write(text);
    length += text.length;
    if (length - parser.endIndex > MAX_TEXT_BYTES) throw tooLarge('a tag in the document', MAX_TEXT_BYTES);
    yield false;
  }
  parser.end();
  yield true;
}

/** The value of the attribute with this name, whatever its prefix. */
export function attribute(attributes: Attributes, name: string): string | undefined {
  for (const key in attributes) if (key !== name && localName(key) === name) return attributes[key];
  return attributes[name];
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** These formats allow UTF-8 and UTF-16. */
async function* decodeText(chunks: Chunks): AsyncGenerator<string> {
  const utf8 = new StringDecoder();
  let decoder: Decoder | undefined;
  for await (const chunk of chunks) {
    decoder ??= createDecoder(encodingOfHead(chunk, { detection: 'mark' })?.encoding ?? 'UTF-8') ?? ((bytes) => bytes);
    yield utf8.write(decoder(chunk, false));
  }
}
