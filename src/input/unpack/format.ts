// What the readers of compression and archive formats (`formats.ts` lists them) and the converters get and give.
import type { NameDecoder } from '../archives/member-names.js';
import type { PlaceTable } from '../documents/places.js';
import type { OpenInput } from '../input.js';
import type { SourceName } from '../receiver.js';
import type { InputFile, MembersPart } from '../spec.js';
import type { ByteStream, Chunks } from './byte-stream.js';

/** No format needs more of a file than this to be recognised. */
export const SIGNATURE_BYTES = 512;
/** A magic pattern, of -M or of a filter's label, sees no more than this of a file. */
export const MAGIC_BYTES = 8 << 10;

/** A file in an archive. It can be read once, and only until the next member is asked for. */
export interface Member {
  /** Undefined for bytes of the archive's own file that are worth searching, such as the script in front of a zip. */
  readonly name: string | undefined;
  /** Its size when unpacked, if the archive says so beforehand. */
  readonly size: number | undefined;
  /** One buffer if all of it is in memory, which is faster to search. Else chunks, which are unpacked only if read. */
  readonly content: Buffer | Chunks;
}

/** Bytes that can be read in any order, as formats with a directory at their end need. */
export interface RandomAccess {
  readonly size: number;
  /** Fewer than `length` bytes only at the end. They are valid until the next read. */
  read(position: number, length: number): Buffer;
}

export interface ArchiveContext {
  /** Set when the archive is a file on disk. */
  readonly file: RandomAccess | undefined;
  readonly part: MembersPart | undefined;
  /** For a format that must decode its names itself. The unpacker decodes those of the others. */
  readonly names: NameDecoder;
  /** Lets a format that unpacks ahead leave out the members that will be skipped. */
  wants(name: string): boolean;
}

export type Members = AsyncIterable<Member> | Iterable<Member>;
export type Decompress = (input: ByteStream) => Chunks;
export type ListMembers = (input: ByteStream, context: ArchiveContext) => Members;

export interface Compression {
  readonly kind: 'compression';
  /** Matches the suffix that compressing adds to a name. */
  readonly suffix: RegExp;
  /** Tests the first bytes, as Latin-1. Without one, the suffix alone tells. */
  readonly signature?: RegExp;
  load(): Promise<Decompress>;
  /** Unpacks a small file in one call of a library. Undefined if it is too large for that, or has a fault to report. */
  unpackWhole?(bytes: Buffer): Buffer | undefined;
}

export interface Archive {
  /**
   * A `bundle` has no compression of its own, so it shares one level of --zmax with the compression around it. A
   * `wrapper` only holds other archives, so it shares one with them.
   */
  readonly kind: 'bundle' | 'wrapper' | 'archive';
  readonly signature: { test(head: string): boolean };
  load(): Promise<ListMembers>;
}

export type Format = Compression | Archive;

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
  /** Set while the bytes are still those of the file that was opened. */
  readonly origin?: { readonly file: InputFile; readonly input: OpenInput };
  readonly places?: PlaceTable;
}

/** A file, or the result of decompressing, extracting or converting one. */
export interface Item extends ItemInfo {
  readonly stream: ByteStream;
  readonly size?: number;
}

/** What a filter or a document reader makes of an item. */
export interface ConvertedText {
  readonly chunks: Chunks;
  readonly places?: PlaceTable;
}
