// Reads git's objects without running git, so that every thread can unpack files for itself. An `ObjectStore` looks for
// an id in each `Pack` and among the loose objects, and `tree.ts` parses commits and trees.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { errorCode, InputError } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';
import { readLooseObject } from './loose-object.js';
import type { GitObject, LargeBlob } from './object.js';
import { type BaseCache, Pack } from './pack.js';

const MAX_CACHED_BYTES = 16 << 20;
/** What an entry of the cache costs beyond its content. */
const ENTRY_BYTES = 256;
/** Each may hold two descriptors. */
const MAX_OPEN_PACKS = 8;
/** Each submodule has a store. */
const MAX_STORES = 4;
const RELEASE_AFTER_MS = 1000;

/** A repository's `objects` folder, and those from which it borrows. */
export type ObjectFolders = readonly string[];

const stores = new Map<string, ObjectStore>();

/**
 * This thread's store for a repository. A thread may outlive its search, so a timer releases the store's files and
 * memory. Ask again for each use, and do not keep the result.
 */
export function objectStoreAt(folders: ObjectFolders): ObjectStore {
  const key = folders.join('\0');
  const known = stores.get(key);
  if (known) return known;
  const store = new ObjectStore(folders);
  stores.set(key, store);
  if (stores.size > MAX_STORES) release([...stores.keys()][0]);
  setTimeout(release, RELEASE_AFTER_MS, key).unref();
  return store;
}

function release(key: string): void {
  stores.get(key)?.close();
  stores.delete(key);
}

export class ObjectStore {
  readonly #folders: ObjectFolders;
  readonly #bases = new RecentObjects();
  /** The one that last held an object comes first. */
  #packs: Pack[];

  constructor(folders: ObjectFolders) {
    this.#folders = folders;
    this.#packs = this.#findPacks();
  }

  /** `id` is in hexadecimal. Throws an `InputError` or a system error. */
  read(id: string): GitObject | LargeBlob {
    const object = this.#find(id) ?? this.#findAfterRepack(id);
    if (object) return object;
    throw new InputError(`the repository lacks the object ${id}, and a search fetches nothing`);
  }

  close(): void {
    for (const pack of this.#packs) pack.close();
  }

  #find(id: string): GitObject | LargeBlob | undefined {
    const key = Buffer.from(id, 'hex');
    for (const [rank, pack] of this.#packs.entries()) {
      const object = unlessMissing(() => pack.find(key));
      if (object && rank > 0) {
        this.#packs.unshift(...this.#packs.splice(rank, 1));
        this.#packs.at(MAX_OPEN_PACKS)?.close();
      }
      if (object) return object;
      if (rank >= MAX_OPEN_PACKS) pack.close();
    }
    for (const folder of this.#folders) {
      const object = unlessMissing(() => readLooseObject(`${folder}/${id.slice(0, 2)}/${id.slice(2)}`));
      if (object) return object;
    }
    return undefined;
  }

  /** Git may have moved the object to a new pack since the packs were listed. */
  #findAfterRepack(id: string): GitObject | LargeBlob | undefined {
    const known = new Map(this.#packs.map((pack) => [pack.name, pack]));
    this.close();
    this.#packs = this.#findPacks(known);
    return this.#find(id);
  }

  #findPacks(known?: ReadonlyMap<string, Pack>): Pack[] {
    return this.#folders.flatMap((folder) => {
      const files = unlessMissing(() => readdirSync(fsPath(join(folder, 'pack')))) ?? [];
      const names = files
        .filter((file) => file.endsWith('.idx'))
        .map((file) => join(folder, 'pack', file.slice(0, -'.idx'.length)));
      return names.flatMap((name) => known?.get(name) ?? this.#openPack(name));
    });
  }

  /** As git does, it passes over a pack whose index is unusable. Another may hold the same objects. */
  #openPack(name: string): Pack | [] {
    try {
      return new Pack(name, this.#bases);
    } catch (error) {
      if (error instanceof InputError || errorCode(error) === 'ENOENT') return [];
      throw error;
    }
  }
}

/** Drops the objects that were set longest ago. */
class RecentObjects implements BaseCache {
  readonly #objects = new Map<string, GitObject>();
  #bytes = 0;

  get(key: string): GitObject | undefined {
    return this.#objects.get(key);
  }

  set(key: string, object: GitObject): void {
    if (!this.#objects.delete(key)) this.#bytes += object.bytes.length + ENTRY_BYTES;
    this.#objects.set(key, object);
    if (this.#bytes <= MAX_CACHED_BYTES) return;
    // Many go at once, since finding the first entry of a map is slow after deletions.
    for (const [oldest, { bytes }] of this.#objects) {
      if (this.#bytes <= 0.75 * MAX_CACHED_BYTES) break;
      this.#objects.delete(oldest);
      this.#bytes -= bytes.length + ENTRY_BYTES;
    }
  }
}

function unlessMissing<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}
