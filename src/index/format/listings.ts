// What each folder held when it was indexed. While a folder's times stay the same, a search need not list it again.
import { readFileSync, statSync } from 'node:fs';
import { deflateSync, inflateSync } from 'node:zlib';
import { ignoringSystemErrors } from '../../base/location.js';
import { bytesOf, fsPath, stringOf } from '../../base/os-string.js';
import { USER_ID } from '../../base/system.js';
import type { EntryStats } from '../../walk/listing.js';
import { LISTINGS_NAME } from './layout.js';

const VERSION = '1';
/** Enough for the names of some millions of files. */
const MAX_TEXT_BYTES = 256 << 20;
const CHUNK_BYTES = 1 << 20;
const STORED_BYTES_PER_NAME = 6;

export interface StoredListing {
  /** The folder's `stampOf`. */
  readonly stamp: string;
  /** As `encodeEntries` writes them. */
  readonly entries: string;
}

/** By the folder's path below the indexed one, which is empty or ends in a slash. */
export type StoredListings = Map<string, StoredListing>;

export function stampOf({ ino, mtimeMs, ctimeMs }: EntryStats): string {
  return `${ino} ${mtimeMs} ${ctimeMs}`;
}

/** It is compressed, so that it has a checksum and a search of hidden files finds no names in it. */
export function encodeListings(listings: StoredListings): Buffer {
  const fields = [...listings].flatMap(([prefix, { stamp, entries }]) => [prefix, stamp, entries]);
  return deflateSync(bytesOf([VERSION, ...fields].join('\0')), { level: 1 });
}

/** A guess that needs no reading, so that a search can start its threads first. */
export function estimateFileCount(indexPath: string): number {
  return (
    (ignoringSystemErrors(() => statSync(fsPath(`${indexPath}/${LISTINGS_NAME}`)).size) ?? 0) / STORED_BYTES_PER_NAME
  );
}

/** There are none if the file is missing, damaged or another user's. The folders are then listed as usual. */
export function readListings(indexPath: string): StoredListings {
  const location = fsPath(`${indexPath}/${LISTINGS_NAME}`);
  const text = ignoringSystemErrors(() => {
    const stats = statSync(location);
    if (!stats.isFile() || stats.uid !== (USER_ID ?? stats.uid)) return undefined;
    return stringOf(inflateSync(readFileSync(location), { maxOutputLength: MAX_TEXT_BYTES, chunkSize: CHUNK_BYTES }));
  });
  const fields = text?.split('\0') ?? [];
  const listings: StoredListings = new Map();
  for (let at = 1; fields[0] === VERSION && at + 2 < fields.length; at += 3) {
    listings.set(fields[at], { stamp: fields[at + 1], entries: fields[at + 2] });
  }
  return listings;
}
