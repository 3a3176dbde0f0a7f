// What a search and a watcher say to each other: one request and one reply, each a line of JSON. Only their user can
// reach either end. A bad request can spoil only its own reply, but a bad reply would break a search, so that is checked.
import type { ReadMode } from '../applicability.js';
import type { GramQuery } from '../gram-query.js';

/** Goes up with any change to `ListRequest` or its reply. The other requests work across versions. */
export const PROTOCOL_VERSION = 2;
export const MAX_REQUEST_BYTES = 4 << 20;
/** Enough for the names of some millions of files. */
export const MAX_REPLY_BYTES = 128 << 20;

/** Asks that the files which cannot match be left out. */
export interface Narrowing {
  readonly query: GramQuery;
  readonly mode: ReadMode;
}

/** A folder by its real path. Its numbers show that both processes mean the same folder by that path. */
export interface FolderId {
  readonly realPath: string;
  readonly device: number;
  readonly inode: number;
}

export interface ListRequest {
  readonly kind: 'list';
  readonly version: number;
  readonly mountNamespace: string;
  readonly folders: readonly FolderId[];
  readonly narrowing?: Narrowing;
  /** Names that are listed in every folder of the reply that has them, such as `.gitignore`. */
  readonly keptNames: readonly string[];
  /** A file that is listed even if it cannot match: the output file, which GNU grep warns of. */
  readonly keptInode?: number;
  /** The search may follow symbolic links or read devices, so those count as possible matches. */
  readonly wantsSpecialFiles: boolean;
}

export type Request = ListRequest | { readonly kind: 'status' | 'stop' };

/**
 * A folder's path below the one that was asked for, which is empty or ends in a slash, and its entries as `encodeEntries`
 * writes them. A subfolder that has no listing of its own is one that the search must read itself.
 */
export type FolderListing = readonly [prefix: string, entries: string];

export interface ListReply {
  readonly kind: 'listings';
  /** For each folder of the request. The list is empty for a folder that is not watched. */
  readonly listings: readonly (readonly FolderListing[])[];
  /** How many files were left out. */
  readonly skipped: number;
  /** Some files were left in only because they send no events. The search checks those against the stored index. */
  readonly hasUncheckedFiles?: boolean;
}

export interface WatcherStatus {
  readonly kind: 'status';
  readonly root: string;
  readonly processId: number;
  readonly isReady: boolean;
  readonly files: number;
  readonly folders: number;
  /** Folders that send no events, not counting those below them. Each search checks their files. */
  readonly polledFolders: number;
}

export type Reply = ListReply | WatcherStatus | { readonly kind: 'refusal'; readonly reason: string };

/** The watcher gave no usable answer. The message says why, and completes "The watcher did not answer: ". */
export class WatcherFailure extends Error {}

/** Throws a `WatcherFailure` for a refusal, and for any reply of another kind. */
export function parseReply<Kind extends Reply['kind']>(text: string, kind: Kind): Extract<Reply, { kind: Kind }> {
  let reply: Reply | undefined;
  try {
    reply = JSON.parse(text) as Reply;
    if (reply.kind === kind && isWellFormed(reply)) return reply as Extract<Reply, { kind: Kind }>;
  } catch {
    // It is no JSON, or lacks a list.
  }
  throw new WatcherFailure(reply?.kind === 'refusal' ? reply.reason : 'its reply is malformed, or of another version');
}

function isWellFormed(reply: Reply): boolean {
  const isListing = (listing: FolderListing): boolean =>
    typeof listing[0] === 'string' && typeof listing[1] === 'string';
  return reply.kind !== 'listings' || reply.listings.every((listings) => listings.every(isListing));
}
