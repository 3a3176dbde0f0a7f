// What a search and a watcher say to each other: one request and one reply, each a line of JSON. Neither end trusts the
// other, so each message is checked here when it is read.
import type { ReadMode } from '../applicability.js';
import type { GramQuery } from '../gram-query.js';

/** Goes up with any change to `ListRequest` or its reply. The other requests work across versions. */
export const PROTOCOL_VERSION = 2;
export const MAX_REQUEST_BYTES = 4 << 20;
/** Enough for the names of some millions of files. */
export const MAX_REPLY_BYTES = 128 << 20;
const MAX_QUERY_DEPTH = 500;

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

type Test = (value: unknown) => boolean;

const isText: Test = (value) => typeof value === 'string';
const isNumber: Test = (value) => typeof value === 'number';
const isBoolean: Test = (value) => typeof value === 'boolean';

function oneOf(...wanted: unknown[]): Test {
  return (value) => wanted.includes(value);
}

function listOf(isItem: Test): Test {
  return (value) => Array.isArray(value) && value.every((item) => isItem(item));
}

function shape(fields: Readonly<Record<string, Test>>): Test {
  const tests = Object.entries(fields);
  return (value) =>
    typeof value === 'object' && value !== null && tests.every(([name, test]) => test(Reflect.get(value, name)));
}

function isQuery(value: unknown, depth = 0): boolean {
  if (isNumber(value)) return true;
  const parts = listOf((part) => isQuery(part, depth + 1));
  return depth < MAX_QUERY_DEPTH && shape({ kind: oneOf('all', 'any', 'optional'), parts })(value);
}

const isNarrowing = shape({
  query: (query) => isQuery(query),
  mode: shape({
    archiveDepth: isNumber,
    guessesEncoding: isBoolean,
    skipsBinary: isBoolean,
    listsUnmatched: isBoolean,
  }),
});

const REQUEST_SHAPES = [
  shape({
    kind: oneOf('list'),
    version: oneOf(PROTOCOL_VERSION),
    mountNamespace: isText,
    folders: listOf(shape({ realPath: isText, device: isNumber, inode: isNumber })),
    narrowing: (narrowing) => narrowing === undefined || isNarrowing(narrowing),
    keptNames: listOf(isText),
    keptInode: (inode) => inode === undefined || isNumber(inode),
    wantsSpecialFiles: isBoolean,
  }),
  shape({ kind: oneOf('status', 'stop') }),
];

const REPLY_SHAPES = [
  shape({ kind: oneOf('listings'), listings: listOf(listOf(shape({ 0: isText, 1: isText }))), skipped: isNumber }),
  shape({
    kind: oneOf('status'),
    root: isText,
    processId: isNumber,
    isReady: isBoolean,
    files: isNumber,
    folders: isNumber,
    polledFolders: isNumber,
  }),
  shape({ kind: oneOf('refusal'), reason: isText }),
];

function parse(text: string, shapes: readonly Test[]): unknown {
  try {
    const message: unknown = JSON.parse(text);
    return shapes.some((fits) => fits(message)) ? message : undefined;
  } catch {
    return undefined;
  }
}

/** Undefined for a request that is malformed, or of another version. */
export function parseRequest(text: string): Request | undefined {
  return parse(text, REQUEST_SHAPES) as Request | undefined;
}

/** Throws a `WatcherFailure` for a refusal, and for any reply of another kind. */
export function parseReply<Kind extends Reply['kind']>(text: string, kind: Kind): Extract<Reply, { kind: Kind }> {
  const reply = parse(text, REPLY_SHAPES) as Reply | undefined;
  if (reply?.kind === kind) return reply as Extract<Reply, { kind: Kind }>;
  throw new WatcherFailure(reply?.kind === 'refusal' ? reply.reason : 'its reply is malformed, or of another version');
}
