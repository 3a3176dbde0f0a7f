// Reads the whole of a file that is to be edited.
import fs from 'node:fs';
import { InputError, LimitError } from '../base/errors.js';
import { ignoringSystemErrors } from '../base/location.js';
import { fsPath } from '../base/os-string.js';
import { readAt } from '../input/descriptor.js';
import { MAX_SIZE } from './revision.js';

export interface StoredFile {
  /** Symbolic links are resolved, so that a rename replaces the file and not a link to it. */
  readonly realPath: string;
  readonly bytes: Buffer;
  /** Taken before the read, to detect a change by another program. */
  readonly stats: fs.BigIntStats;
}

const WRITE_BITS = 0o222n;

/** Throws a `SearchError` for a file that must not be changed. */
export function readStoredFile(realPath: string): StoredFile {
  // Without O_NONBLOCK, opening a FIFO would wait for a writer.
  const descriptor = fs.openSync(fsPath(realPath), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    const stats = fs.fstatSync(descriptor, { bigint: true });
    if (!stats.isFile()) throw new InputError('it is not a regular file');
    // The other names may be a package manager's shared copy.
    if (stats.nlink > 1) throw new InputError(`it has ${stats.nlink} hard links`);
    if (stats.size > MAX_SIZE) throw new LimitError('it is larger than 1 GiB');
    // Some file systems give a size that is too low. Writing back only that much would lose the rest.
    const bytes = readAt(descriptor, 0, Number(stats.size) + 1);
    if (bytes.length > stats.size) throw new InputError('it is longer than its size says');
    if (!isWritable(realPath, stats)) throw new InputError('it is read-only');
    return { realPath, bytes, stats };
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The mode counts too, since the system lets root write to any file. */
function isWritable(path: string, { mode }: fs.BigIntStats): boolean {
  const hasAccess = (): boolean => {
    fs.accessSync(fsPath(path), fs.constants.W_OK);
    return true;
  };
  return (mode & WRITE_BITS) !== 0n && ignoringSystemErrors(hasAccess) === true;
}
