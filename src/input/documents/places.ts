import { bisect } from '../../base/bisect.js';
import { bytesOf, stringOf } from '../../base/os-string.js';
import { byLines } from '../text/decoders.js';
import type { Chunks } from '../unpack/byte-stream.js';

const CHUNK_LENGTH = 256 << 10;

/** Where text stands in a document: `page ` and 3, `Costs!` and 7, or just a sheet's name. */
export interface Place {
  readonly label: string;
  readonly number?: number;
}

/** Whole lines of a document, each with its line feed, that share a place. */
export interface Passage {
  readonly text: string;
  readonly place: Place | undefined;
}

/** What a reader yields. Passages come in batches, since a sheet has one for each row. */
export type Passages = AsyncIterable<readonly Passage[]> | Iterable<readonly Passage[]>;

/** Consecutive lines. Their number grows by `step` with each line, so a sheet of a million rows is one run. */
interface Run {
  readonly firstLine: number;
  readonly place: Place | undefined;
  step: 0 | 1;
}

/** The place of each line of a document. It is filled as the text is read, always ahead of the search. */
export class PlaceTable {
  readonly #runs: Run[] = [];
  #nextLine = 1;

  /** Gives the next `lines` lines their place. */
  add(place: Place | undefined, lines: number): void {
    if (lines === 0) return;
    if (!this.#extendLastRun(place, lines)) this.#runs.push({ firstLine: this.#nextLine, place, step: 0 });
    this.#nextLine += lines;
  }

  /** Such as `page 3`, `slide 2` or `Costs!7`. Lines count from 1. */
  placeOf(lineNumber: number): string | undefined {
    const run = this.#runs.at(bisect(1, this.#runs.length, (index) => this.#runs[index].firstLine <= lineNumber) - 1);
    if (run?.place?.number === undefined) return run?.place?.label;
    return `${run.place.label}${run.place.number + run.step * (lineNumber - run.firstLine)}`;
  }

  #extendLastRun(place: Place | undefined, lines: number): boolean {
    const run = this.#runs.at(-1);
    if (run === undefined || run.place?.label !== place?.label) return false;
    if (run.step === 0 && run.place?.number === place?.number) return true;
    const length = this.#nextLine - run.firstLine;
    const isNextNumber = (run.place?.number ?? NaN) + length === place?.number;
    if (lines > 1 || !isNextNumber || (run.step === 0 && length > 1)) return false;
    run.step = 1;
    return true;
  }
}

/** The text of the passages as UTF-8, and the table that is filled as that is read. */
export function placedText(passages: Passages): { chunks: Chunks; places: PlaceTable } {
  const places = new PlaceTable();
  async function* chunks(): AsyncGenerator<Buffer> {
    for await (const batch of passages) {
      let joined = '';
      for (const { text, place } of batch) {
        places.add(place, countLines(text));
        joined += text;
        if (joined.length < CHUNK_LENGTH) continue;
        yield Buffer.from(plainText(joined));
        joined = '';
      }
      yield Buffer.from(plainText(joined));
    }
  }
  return { chunks: chunks(), places };
}

/** Nobody types a ligature, a no-break space or a soft hyphen into a pattern. */
function plainText(text: string): string {
  return text.replace(/[\ufb00-\ufb06\xa0\u2007\u202f]/g, (char) => char.normalize('NFKC')).replaceAll('\xad', '');
}

/** The same for what another program has made of a document. That need not be UTF-8. */
export async function* plainChunks(chunks: Chunks): AsyncGenerator<Buffer> {
  const convert = byLines((lines) => bytesOf(plainText(stringOf(lines))));
  for await (const chunk of chunks) yield convert(chunk, false);
  yield convert(Buffer.alloc(0), true);
}

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

/** `Costs!7`, or `Costs` for what belongs to no row. Rows count from 1. */
export function sheetPlace(sheet: string, row?: number): Place {
  const name = sheet.replace(/\p{Cc}+/gu, ' ');
  return row === undefined ? { label: name } : { label: `${name}!`, number: row };
}

/** One line, or none if the text is blank. */
export function linePassage(text: string, place: Place): Passage {
  const line = text.replace(/[\r\n]+/g, ' ').trimEnd();
  return { text: line && `${line}\n`, place };
}
