// Lets the ordinary walk choose among files that are held in memory, so that every filter applies to them.
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { bytesOf } from '../base/os-string.js';
import type { InputFile } from '../input/spec.js';
import type { SearchHooks } from '../schedule/hooks.js';
import { DiskListing } from '../walk/listings/disk-listing.js';
import { type Entry, type EntryStats, ListedEntry, type Listing } from '../walk/listing.js';
import { foldCase, ignoringSystemErrors, withSlashes } from '../base/location.js';
import { createWalker } from '../walk/walker.js';
import type { MemoryFiles } from './memory-files.js';

type CreateWalker = NonNullable<SearchHooks['createWalker']>;

/** Walks the disk, with the files in memory in place of those of the same paths. */
export function walkOverDisk(files: MemoryFiles): CreateWalker {
  return (spec, hooks, disk = new DiskListing(spec.cwd)) =>
    createWalker(spec, hooks, new MemoryListing(files, disk, () => true));
}

/** Walks only the files in memory, hidden ones too. They keep their paths as written, and their order unless `sorts`. */
export function walkInMemory(files: MemoryFiles, sorts: boolean): CreateWalker {
  return async (spec, hooks) => {
    const outside = files.all.map(({ path }) => resolve(files.cwd, path)).filter((path) => isOutside(files.cwd, path));
    // The ignore files on disk still apply.
    const holdsRules = ({ name }: Entry): boolean => name === '.git' || spec.ignoreFiles.includes(name);
    const listing = new MemoryListing(files, new DiskListing(spec.cwd), holdsRules);
    const walker = await createWalker(
      { ...spec, roots: ['.', ...outside.map(withSlashes)], hidden: true, expandGlobs: false },
      hooks,
      listing,
    );
    const selected = new Map<string, InputFile>();
    for (let file; (file = walker.next());) {
      const path = files.fileAt(file.path)?.path;
      if (path !== undefined) selected.set(path, { ...file, path });
    }
    const ordered = sorts ? [...selected.values()] : files.all.flatMap(({ path }) => selected.get(path) ?? []);
    ordered.reverse();
    return { directories: walker.directories, leftOut: walker.leftOut, next: () => ordered.pop() };
  };
}

function isOutside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.startsWith(`..${sep}`) || isAbsolute(route);
}

/** The files in memory, over those entries of another listing that `shows` accepts. */
class MemoryListing implements Listing {
  readonly #files: MemoryFiles;
  readonly #disk: Listing;
  readonly #shows: (entry: Entry) => boolean;
  readonly #now = Date.now();

  constructor(files: MemoryFiles, disk: Listing, shows: (entry: Entry) => boolean) {
    this.#files = files;
    this.#disk = disk;
    this.#shows = shows;
  }

  list(prefix: string): readonly Entry[] {
    const names = this.#files.namesIn(prefix);
    if (names === undefined) return this.#disk.list(prefix).filter(this.#shows);
    const stored = (ignoringSystemErrors(() => this.#disk.list(prefix)) ?? []).filter(this.#shows);
    const spellings = new Map(stored.map(({ name }) => [foldCase(name), name]));
    const held = [...names].map(
      (name) =>
        new ListedEntry(spellings.get(foldCase(name)) ?? name, this.#files.fileAt(prefix + name) ? 'file' : 'folder'),
    );
    const entries = [...held, ...stored.filter(({ name }) => !this.#holds(prefix + name))];
    const keyed = entries.map((entry) => ({ entry, key: bytesOf(entry.name) }));
    return keyed.sort((one, other) => one.key.compare(other.key)).map(({ entry }) => entry);
  }

  stat(path: string): EntryStats {
    return this.#statsOf(path) ?? this.#disk.stat(path);
  }

  lstat(path: string): EntryStats {
    return this.#statsOf(path) ?? this.#disk.lstat(path);
  }

  realPath(path: string): string | undefined {
    return this.#disk.realPath(path) ?? (this.#holds(path) ? resolve(this.#files.cwd, path) : undefined);
  }

  read(path: string): Buffer {
    return this.#files.fileAt(path)?.content ?? this.#disk.read(path);
  }

  inputFor(path: string, kind: InputFile['kind'], needsMagic: boolean): InputFile {
    const file = this.#files.fileAt(path);
    if (file === undefined) return this.#disk.inputFor(path, kind, needsMagic);
    return { path, kind: 'memory', needsMagic, content: file.content, isUtf8: file.isUtf8 };
  }

  #holds(path: string): boolean {
    return (this.#files.fileAt(path) ?? this.#files.namesIn(path)) !== undefined;
  }

  /** Undefined for what is not in memory. A file there counts as changed just now. */
  #statsOf(path: string): EntryStats | undefined {
    if (!this.#holds(path)) return undefined;
    const file = this.#files.fileAt(path);
    const stored = file ? undefined : ignoringSystemErrors(() => this.#disk.stat(path));
    if (stored?.isDirectory()) return stored;
    const time = this.#now;
    return {
      isFile: () => file !== undefined,
      isDirectory: () => file === undefined,
      isSymbolicLink: () => false,
      dev: 0,
      ino: 0,
      size: file?.content.length ?? 0,
      ...{ atimeMs: time, mtimeMs: time, ctimeMs: time, birthtimeMs: time },
    };
  }
}
