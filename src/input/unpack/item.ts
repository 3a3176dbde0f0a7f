import type { PlaceTable } from '../documents/places.js';
import type { OpenInput } from '../input.js';
import type { SourceName } from '../receiver.js';
import type { InputFile } from '../spec.js';
import type { ByteStream, Chunks } from './byte-stream.js';

/** What is known of an item besides its bytes. */
export interface ItemInfo extends SourceName {
  /** The name whose extension counts: a member's own, and without `.gz` once that has been undone. */
  readonly name: string;
  /** Its name did not select it, so its first bytes must. */
  readonly needsMagic: boolean;
  /** How many more levels of compression and archives may be opened. */
  readonly levels: number;
  /** The layer that was last removed. */
  readonly cameFrom: 'file' | 'compression' | 'bundle' | 'wrapper' | 'converter';
}

/** A file, or the result of decompressing, extracting or converting one. */
export interface Item extends ItemInfo {
  readonly stream: ByteStream;
  readonly size?: number;
  /** Set while the bytes are still those of the file that was opened. */
  readonly origin?: Origin;
  readonly places?: PlaceTable;
}

/** What a filter or a document reader makes of an item. */
export interface ConvertedText {
  readonly chunks: Chunks;
  readonly places?: PlaceTable;
}

export interface Origin {
  readonly file: InputFile;
  readonly input: OpenInput;
}
