// This folder reads git's objects without running git, so that every thread can unpack files for itself. An
// `ObjectStore` looks for an id in each `Pack` and among the loose objects, an `Inflater` unpacks it, and `tree.ts`
// parses commits and trees.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { errorCode, InputError } from '../base/errors.js';
import { fsPath, stringOf } from '../base/os-string.js';
import { Inflater } from './inflater.js';
import { readLooseObject } from './loose-object.js';
import type { GitObject, LargeBlob } from './object.js';
import { type BaseCache, Pack } from './pack.js';

export { Inflater };

const MAX_CACHED_BYTES = 16 << 20;
/** What an entry of the cache costs beyond its content. */
const ENTRY_BYTES = 256;
/** As deep as git follows alternates. */
const MAX_ALTERNATE_DEPTH = 5;
/** Each may hold two descriptors. */
const MAX_OPEN_PACKS = 8;
const RELEASE_AFTER_MS = 1000;

const stores = new Map<string, ObjectStore>();

/**
 * This thread's store for a repository's `objects` folder. A thread may outlive its search, so a timer releases the
 * store's files and memory. Ask again for each use, and do not keep the result.
 */
export function objectStoreAt(folder: string): ObjectStore {
  const known = stores.get(folder);
  if (known) return known;
  const store = new ObjectStore(folder);
  stores.set(folder, store);
  setTimeout(() => {
    stores.delete(folder);
    store.close();
    Inflater.dropSpares();
  }, RELEASE_AFTER_MS).unref();
  return store;
}

export class ObjectStore {
  readonly #folders: readonly string[];
  readonly #bases = new RecentObjects();
  /** The one that last held an object comes first. */
  #packs: Pack[];

  constructor(folder: string) {
    this.#folders = [...new Set(withAlternates(folder, 0))];
    this.#packs = this.#findPacks();
  }

  /** `id` is in hexadecimal. Throws an `InputError` or a system error. */
  read(id: string): GitObject | LargeBlob {
    const inflater = Inflater.acquire();
    try {
      const object = this.readWith(inflater, id);
      return 'bytes' in object ? { type: object.type, bytes: Buffer.from(object.bytes) } : object;
    } finally {
      inflater.release();
    }
  }

  /** The same without a copy, so the bytes may lie in the inflater's memory. */
  readWith(inflater: Inflater, id: string): GitObject | LargeBlob {
    const object = this.#find(id, inflater) ?? this.#findAfterRepack(id, inflater);
    if (object) return object;
    throw new InputError(`the repository lacks the object ${id}, and a search fetches nothing`);
  }

  close(): void {
    for (const pack of this.#packs) pack.close();
  }

  #find(id: string, inflater: Inflater): GitObject | LargeBlob | undefined {
    const key = Buffer.from(id, 'hex');
    for (const [rank, pack] of this.#packs.entries()) {
      const object = unlessMissing(() => pack.find(key, inflater));
      if (object && rank > 0) {
        this.#packs.unshift(...this.#packs.splice(rank, 1));
        this.#packs.at(MAX_OPEN_PACKS)?.close();
      }
      if (object) return object;
      if (rank >= MAX_OPEN_PACKS) pack.close();
    }
    for (const folder of this.#folders) {
      const object = unlessMissing(() => readLooseObject(`${folder}/${id.slice(0, 2)}/${id.slice(2)}`, inflater));
      if (object) return object;
    }
    return undefined;
  }

  /** Git may have moved the object to a new pack since the packs were listed. */
  #findAfterRepack(id: string, inflater: Inflater): GitObject | LargeBlob | undefined {
    const known = new Map(this.#packs.map((pack) => [pack.name, pack]));
    this.close();
    this.#packs = this.#findPacks(known);
    return this.#find(id, inflater);
  }

  #findPacks(known?: ReadonlyMap<string, Pack>): Pack[] {
    return this.#folders.flatMap((folder) => {
      const files = unlessMissing(() => readdirSync(fsPath(join(folder, 'pack')))) ?? [];
      const names = files
        .filter((file) => file.endsWith('.idx'))
        .map((file) => join(folder, 'pack', file.slice(0, -'.idx'.length)));
      return names.flatMap((name) => known?.get(name) ?? unlessMissing(() => new Pack(name, this.#bases)) ?? []);
    });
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

/** The folder, and those of other repositories from which it borrows objects. */
function withAlternates(folder: string, depth: number): string[] {
  const list =
    depth <= MAX_ALTERNATE_DEPTH
      ? unlessMissing(() => readFileSync(fsPath(join(folder, 'info/alternates'))))
      : undefined;
  const lines = list ? stringOf(list).split('\n') : [];
  const others = lines.filter((line) => line !== '' && !line.startsWith('#'));
  return [folder, ...others.flatMap((line) => withAlternates(resolve(folder, line), depth + 1))];
}

function unlessMissing<Result>(call: () => Result): Result | undefined {
  try {
    return call();
  } catch (error) {
    if (errorCode(error) === 'ENOENT') return undefined;
    throw error;
  }
}
