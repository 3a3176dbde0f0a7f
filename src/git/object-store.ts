// Reads git's objects without running git, so that every thread can unpack files for itself. An `ObjectStore` looks for
// an id in each `Pack` and among the loose objects, and `commit.ts` parses commits and trees.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { errorCode, InputError } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';
import { readLooseObject } from './loose-object.js';
import { type GitObject, type LargeBlob, unlessDamaged } from './object.js';
import { BaseCache, Pack } from './pack.js';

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
  readonly #bases = new BaseCache();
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
      const names = files.flatMap((file) =>
        file.endsWith('.idx') ? join(folder, 'pack', basename(file, '.idx')) : [],
      );
      // As git does, it passes over a pack whose index is unusable. Another may hold the same objects.
      const open = (name: string): Pack | undefined =>
        unlessDamaged(() => unlessMissing(() => new Pack(name, this.#bases)));
      return names.flatMap((name) => known?.get(name) ?? open(name) ?? []);
    });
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
