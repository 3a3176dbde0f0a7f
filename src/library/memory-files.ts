import { basename, dirname, resolve } from 'node:path';
import { OptionError } from '../base/errors.js';
import { foldCase } from '../base/location.js';
import type { HeldFile } from '../replace/run.js';
import type { MemoryFile } from './options.js';

interface NamedFile extends HeldFile {
  /** As the caller wrote it. */
  readonly path: string;
}

/** The option `files`, as a tree. Its methods take a path in any form, relative to `cwd` unless absolute. */
export class MemoryFiles {
  readonly cwd: string;
  /** Both by `#keyOf`. */
  readonly #files = new Map<string, NamedFile>();
  readonly #folders = new Map<string, Set<string>>();

  /** Throws an `OptionError` unless the paths could be in one file system. */
  constructor(files: readonly MemoryFile[], cwd: string) {
    this.cwd = cwd;
    for (const { path, content } of files) {
      if (this.fileAt(path)) throw new OptionError(`files has ${path} twice`);
      const isUtf8 = typeof content === 'string';
      const bytes = isUtf8 ? Buffer.from(content) : Buffer.from(content.buffer, content.byteOffset, content.length);
      this.#files.set(this.#keyOf(path), { path, content: bytes, isUtf8 });
      this.#addToFolders(resolve(cwd, path));
    }
    const folder = files.find(({ path }) => this.namesIn(path) !== undefined || resolve(cwd, path) === cwd);
    if (folder) throw new OptionError(`files has ${folder.path}, which is a folder`);
  }

  /** In the order in which they were given. */
  get all(): NamedFile[] {
    return [...this.#files.values()];
  }

  fileAt(path: string): NamedFile | undefined {
    return this.#files.get(this.#keyOf(path));
  }

  /** Undefined unless it is a folder that holds one of the files, at any depth. */
  namesIn(path: string): ReadonlySet<string> | undefined {
    return this.#folders.get(this.#keyOf(path));
  }

  /** Windows ignores case, and its editors do not agree on that of the drive letter. */
  #keyOf(path: string): string {
    return foldCase(resolve(this.cwd, path));
  }

  #addToFolders(absolute: string): void {
    for (let path = absolute, parent; (parent = dirname(path)) !== path; path = parent) {
      const names = this.#folders.get(this.#keyOf(parent));
      if (names) return void names.add(basename(path));
      this.#folders.set(this.#keyOf(parent), new Set([basename(path)]));
    }
  }
}
