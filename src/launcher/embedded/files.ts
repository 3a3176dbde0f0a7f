import fs from 'node:fs';
import { join, sep } from 'node:path';
import { brotliDecompressSync } from 'node:zlib';

/**
 * Where the embedded package seems to be. No real file can have a path below a program, and Node does not warn of the
 * deprecated calls of code in `node_modules`.
 */
export const ROOT = join(process.execPath, 'node_modules', 'ugrep-ts');

/** The files of the embedded package, which are unpacked when they are read. */
export class EmbeddedFiles {
  readonly #packed: Readonly<Record<string, string>>;

  constructor(packed: Readonly<Record<string, string>>) {
    this.#packed = packed;
  }

  has(path: unknown): path is string {
    return typeof path === 'string' && path.startsWith(ROOT + sep) && Object.hasOwn(this.#packed, nameOf(path));
  }

  read(path: string): Buffer {
    return brotliDecompressSync(Buffer.from(this.#packed[nameOf(path)], 'base64'));
  }
}

function nameOf(path: string): string {
  return path.slice(ROOT.length + 1).replaceAll(sep, '/');
}

/** `node:fs` for the embedded code. Its calls that read a file from start to end also find the embedded files. */
export function fileSystemWith(files: EmbeddedFiles): typeof fs {
  /** What is left to read of each open embedded file. Their descriptors are negative, unlike any real one. */
  const unread = new Map<number, Buffer>();
  let lastDescriptor = 0;

  const calls = {
    existsSync: (path: fs.PathLike) => files.has(path) || fs.existsSync(path),
    readFileSync(path: fs.PathLike, encoding?: BufferEncoding) {
      if (!files.has(path)) return fs.readFileSync(path, encoding);
      return encoding === undefined ? files.read(path) : files.read(path).toString(encoding);
    },
    openSync(path: fs.PathLike, flags: fs.OpenMode, mode?: fs.Mode) {
      if (!files.has(path)) return fs.openSync(path, flags, mode);
      unread.set(--lastDescriptor, files.read(path));
      return lastDescriptor;
    },
    readSync(...call: [descriptor: number, target: Buffer, at: number, length: number, position: number | null]) {
      const [descriptor, target, at, length] = call;
      const rest = descriptor < 0 ? unread.get(descriptor) : undefined;
      if (rest === undefined) return fs.readSync(...call);
      const copied = rest.copy(target, at, 0, length);
      unread.set(descriptor, rest.subarray(copied));
      return copied;
    },
    closeSync(descriptor: number) {
      if (!unread.delete(descriptor)) fs.closeSync(descriptor);
    },
  };
  return Object.setPrototypeOf(calls, fs) as typeof fs;
}
