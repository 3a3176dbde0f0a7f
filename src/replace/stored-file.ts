// Reads a whole file, and replaces it atomically: the new content goes to a temporary file that is renamed over it.
import type * as Crypto from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describeError, InputError, LimitError } from '../base/errors.js';
import { fsPath } from '../base/os-string.js';
import { readAt } from '../input/descriptor.js';
import { loadPackage } from '../package-files.js';
import { MAX_SIZE } from './revision.js';

export interface StoredFile {
  /** Symbolic links are resolved, so that the rename replaces the file and not a link to it. */
  readonly realPath: string;
  readonly bytes: Buffer;
  /** Taken before the read, to detect a change by another program. */
  readonly stats: fs.BigIntStats;
}

const PERMISSION_BITS = 0o7777;
const COMPARED_STATS = ['dev', 'ino', 'nlink', 'size', 'mtimeNs', 'ctimeNs'] as const;

export function readStoredFile(realPath: string): StoredFile {
  // Without O_NONBLOCK, opening a FIFO would wait for a writer.
  const descriptor = fs.openSync(fsPath(realPath), fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  try {
    const stats = fs.fstatSync(descriptor, { bigint: true });
    if (!stats.isFile()) throw new InputError('it is not a regular file');
    if (stats.nlink > 1) throw new InputError(`it has ${stats.nlink} hard links`);
    if (stats.size > MAX_SIZE) throw new LimitError('it is larger than 1 GiB');
    // Some file systems give a size that is too low. Writing back only that much would lose the rest.
    const bytes = readAt(descriptor, 0, Number(stats.size) + 1);
    if (bytes.length > stats.size) throw new InputError('it is longer than its size says');
    return { realPath, bytes, stats };
  } finally {
    fs.closeSync(descriptor);
  }
}

export function overwrite(file: Omit<StoredFile, 'bytes'>, content: Uint8Array): void {
  // Loading it takes milliseconds, which every import of the library would pay.
  const { randomBytes } = loadPackage('node:crypto') as typeof Crypto;
  // The name is hidden, so that searches skip the file if a crash leaves it behind.
  const temporary = fsPath(join(dirname(file.realPath), `.ugrep-${randomBytes(6).toString('hex')}.tmp`));
  const descriptor = fs.openSync(temporary, 'wx', 0o600);
  try {
    writeAndClose(descriptor, content, file.stats);
    const now = fs.lstatSync(fsPath(file.realPath), { bigint: true, throwIfNoEntry: false });
    if (COMPARED_STATS.some((key) => now?.[key] !== file.stats[key]))
      throw new InputError('it changed since it was read');
    fs.renameSync(temporary, fsPath(file.realPath));
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

function writeAndClose(descriptor: number, content: Uint8Array, original: fs.BigIntStats): void {
  try {
    fs.writeFileSync(descriptor, content);
    // The mode is set last, because writing and changing the owner both clear the set-user-ID bit.
    copyOwner(descriptor, original);
    fs.fchmodSync(descriptor, Number(original.mode) & PERMISSION_BITS);
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

function copyOwner(descriptor: number, { uid, gid }: fs.BigIntStats): void {
  const made = fs.fstatSync(descriptor, { bigint: true });
  if (made.uid === uid && made.gid === gid) return;
  try {
    fs.fchownSync(descriptor, Number(uid), Number(gid));
  } catch (error) {
    throw new InputError(`its owner cannot be kept: ${describeError(error)}`);
  }
}
