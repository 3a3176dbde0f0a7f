import { basename, dirname, resolve } from 'node:path';
import { OptionError } from '../base/errors.js';
import type { HeldFile } from '../replace/run.js';
import type { MemoryFile } from './options.js';

interface NamedFile extends HeldFile {
  /** As the caller wrote it. */
  readonly path: string;
}

/** The option `files`, as a tree. Its methods take a path in any spelling, relative to `cwd` unless absolute. */
export class MemoryFiles {
  readonly cwd: string;
  /** Both by absolute path. */
  readonly #files = new Map<string, NamedFile>();
  readonly #folders = new Map<string, Set<string>>();

  /** Throws an `OptionError` unless the paths could be in one file system. */
  constructor(files: readonly MemoryFile[], cwd: string) {
    this.cwd = cwd;
    for (const { path, content } of files) {
      const absolute = resolve(cwd, path);
      if (this.#files.has(absolute)) throw new OptionError(`files has ${path} twice`);
      const isUtf8 = typeof content === 'string';
      const bytes = isUtf8 ? Buffer.from(content) : Buffer.from(content.buffer, content.byteOffset, content.length);
      this.#files.set(absolute, { path, content: bytes, isUtf8 });
      this.#addToFolders(absolute);
    }
    const folder = files.find(({ path }) => this.namesIn(path) !== undefined || resolve(cwd, path) === cwd);
    if (folder) throw new OptionError(`files has ${folder.path}, which is a folder`);
  }

  /** In the order in which they were given. */
  get all(): NamedFile[] {
    return [...this.#files.values()];
  }

  fileAt(path: string): NamedFile | undefined {
    return this.#files.get(resolve(this.cwd, path));
  }

  /** Undefined unless it is a folder that holds one of the files, at any depth. */
  namesIn(path: string): ReadonlySet<string> | undefined {
    return this.#folders.get(resolve(this.cwd, path));
  }

  #addToFolders(absolute: string): void {
    for (let path = absolute, parent; (parent = dirname(path)) !== path; path = parent) {
      this.#folders.set(parent, (this.#folders.get(parent) ?? new Set<string>()).add(basename(path)));
    }
  }
}
