import type { Warning } from '../base/errors.js';
import { nativePath } from '../base/location.js';
import type { PlaceTable } from './documents/places.js';
import type { NulAction } from './spec.js';

/** The first NUL of a source under `InputSpec.nulDetection`. It changes while the source is read. */
export interface FirstNul {
  readonly action: NulAction;
  /** Only the first 64 KiB are examined, and no NUL is converted. Finding one in a later line is left to the sink. */
  readonly headOnly: boolean;
  /** In the decoded text; -1 until it is found. It is set before the lines of the buffer that holds it are searched. */
  offset: number;
}

/** One stream of text or bytes that is searched as a whole: a file, standard input, or an archive's member. */
export interface Source {
  /** The path as it is shown; for standard input, its label. */
  readonly path: string;
  /** Names inside archives, outermost first. Empty for a plain or merely compressed file. */
  readonly members: readonly string[];
  readonly binary: boolean;
  /** Its bytes are not those of a file: they were unpacked, filtered or taken from a document. */
  readonly converted?: boolean;
  /** The encoding that its text was decoded from, if its first bytes or the options decided that. */
  readonly encoding?: string;
  /** It is known to be UTF-8, whatever the options say or the text declares. */
  readonly isUtf8?: boolean;
  readonly nul?: FirstNul;
  /** The size of a regular file, when `InputSpec.needsSize` asks for it. */
  readonly size?: number;
  /** For a document, the place of each line (--place). Only the thread that reads the document can use it. */
  readonly places?: PlaceTable;
}

export type SourceName = Pick<Source, 'path' | 'members'>;

/** `path`, or `path{member}`, or `path{outer:inner}`. Names inside an archive keep their `/`. */
export function displayName({ path, members = [] }: Omit<Warning, 'message'>, separator?: string): string {
  return nativePath(path, separator) + (members.length === 0 ? '' : `{${members.join(':')}}`);
}

export function warningAbout({ path, members }: SourceName, message: string): Warning {
  return { path, members, message };
}

/**
 * Takes sources one after another: `begin`, any number of chunks, `end`. Chunks may be cut anywhere. A method that
 * returns false wants no more of this source: skip to `end`.
 */
export interface Receiver {
  begin(source: Source): boolean;
  /**
   * Returns the kernel address of a buffer for the next `size` bytes, so that a file can be read without a copy. It may
   * be called before `begin`, which leaves the buffer's content as it is.
   */
  reserve(size: number): number;
  /** Takes the first `length` bytes of the reserved buffer. `isLast` saves work when none can follow. */
  commit(length: number, isLast?: boolean): boolean;
  /** Takes bytes from outside the kernel. */
  push(bytes: Uint8Array): boolean;
  /** Is also called after an error in the middle of a source, so that the matches so far are kept. */
  end(): void;
}
