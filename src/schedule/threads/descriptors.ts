import { closeSync, openSync } from 'node:fs';
import { errorCode } from '../../base/errors.js';

/** A thread's event loop takes four or five, and the rest are for the file in hand and a filter's pipes. */
const DESCRIPTORS_PER_THREAD = 8;

/** How many of the wanted threads fit the limit on open files. Node cannot ask, so this opens `file` that often. */
export function affordableThreads(wanted: number, file: string): number {
  const opened: number[] = [];
  try {
    while (opened.length < wanted * DESCRIPTORS_PER_THREAD) opened.push(openSync(file, 'r'));
  } catch (error) {
    if (errorCode(error) !== 'EMFILE' && errorCode(error) !== 'ENFILE') throw error;
  } finally {
    opened.forEach(closeSync);
  }
  return Math.max(1, Math.floor(opened.length / DESCRIPTORS_PER_THREAD));
}
