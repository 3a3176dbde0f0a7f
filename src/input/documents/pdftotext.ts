// Finds the pages in what pdftotext prints, which ends each with a form feed.
import { InputError } from '../../base/errors.js';
import type { Chunks } from '../unpack/byte-stream.js';
import { encrypted, noText } from '../unpack/errors.js';
import type { ConvertedText } from '../unpack/item.js';
import { countLines, PlaceTable } from './places.js';

const FORM_FEED = 0x0c;
const SPACE = 0x20;

export function pagedText(output: Chunks, keepsFormFeeds: boolean): ConvertedText {
  const places = new PlaceTable();
  async function* chunks(): AsyncGenerator<Buffer> {
    let page = 1;
    let hasText = false;
    try {
      for await (const chunk of output) {
        hasText ||= chunk.some((byte) => byte > SPACE);
        for (let start = 0; start < chunk.length;) {
          const feed = chunk.indexOf(FORM_FEED, start);
          const end = feed < 0 ? chunk.length : feed + 1;
          const text = chunk.subarray(start, feed < 0 || keepsFormFeeds ? end : feed);
          // A line's place must be known before the search sees the line's end.
          places.add({ label: 'page ', number: page }, countLines(text));
          yield text;
          if (feed >= 0) page++;
          start = end;
        }
      }
    } catch (error) {
      throw error instanceof InputError && error.message.endsWith('Incorrect password') ? encrypted() : error;
    }
    if (!hasText) throw noText();
  }
  return { chunks: chunks(), places };
}
