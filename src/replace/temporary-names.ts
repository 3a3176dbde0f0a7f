// The names of the two hidden files of a write. They say which file they belong to, and which process made them.
import type * as Crypto from 'node:crypto';
import { basename, dirname, join } from 'node:path';
import { loadPackage } from '../package-files.js';

const TEMPORARY_NAME = /^\.(.+)\.ugrep-(\d+)\.(?:new|old)$/s;
/** Leaves room for the rest of a temporary name, on file systems that allow 143 bytes or more. */
const MAX_STEM_BYTES = 120;

/** What stands for a file's name in its temporary names. */
export function stemOf(name: string): string {
  if (Buffer.byteLength(name) <= MAX_STEM_BYTES) return name;
  // Loading it takes milliseconds, which every import of the library would pay.
  return (loadPackage('node:crypto') as typeof Crypto).createHash('sha256').update(name).digest('hex');
}

export function temporaryPaths(path: string, processId: number): { standIn: string; original: string } {
  const start = join(dirname(path), `.${stemOf(basename(path))}.ugrep-${processId}`);
  return { standIn: `${start}.new`, original: `${start}.old` };
}

export function parseTemporaryName(name: string): { stem: string; processId: number } | undefined {
  const found = TEMPORARY_NAME.exec(name);
  return found ? { stem: found[1], processId: Number(found[2]) } : undefined;
}
