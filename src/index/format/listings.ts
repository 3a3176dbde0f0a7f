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

export interface StoredListing {
  /** The folder's `stampOf`. */
  readonly stamp: string;
  /** As `encodeEntries` writes them. */
  readonly entries: string;
  readonly count: number;
}

/** By the folder's path below the indexed one, which is empty or ends in a slash. */
export type StoredListings = Map<string, StoredListing>;

export function stampOf({ ino, mtimeMs, ctimeMs }: EntryStats): string {
  return `${ino} ${mtimeMs} ${ctimeMs}`;
}

/** It is compressed, so that it has a checksum and a search of hidden files finds no names in it. */
export function encodeListings(listings: StoredListings): Buffer {
  const fields = [...listings].flatMap(([prefix, { stamp, count, entries }]) => [prefix, stamp, count, entries]);
  return deflateSync(bytesOf([VERSION, ...fields].join('\0')), { level: 1 });
}

/** There are none if the file is missing, damaged or another user's. The folders are then listed as usual. */
export function readListings(indexPath: string): StoredListings {
  const location = fsPath(`${indexPath}/${LISTINGS_NAME}`);
  const text = ignoringSystemErrors(() => {
    const stats = statSync(location);
    if (!stats.isFile() || stats.uid !== (USER_ID ?? stats.uid)) return undefined;
    return stringOf(inflateSync(readFileSync(location), { maxOutputLength: MAX_TEXT_BYTES }));
  });
  const fields = text?.split('\0') ?? [];
  const listings: StoredListings = new Map();
  for (let at = 1; fields[0] === VERSION && at + 3 < fields.length; at += 4) {
    listings.set(fields[at], { stamp: fields[at + 1], count: Number(fields[at + 2]), entries: fields[at + 3] });
  }
  return listings;
}
