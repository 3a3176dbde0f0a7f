import { closeSync, fstatSync, openSync } from 'node:fs';
import { locate } from '../../base/location.js';
import { readWaiting } from '../descriptor.js';
import type { ReaderHooks } from '../hooks.js';
import type { InputKind, SequentialInput } from '../input.js';

/** A path that is read until it returns nothing: a named pipe, a device or a file in /proc. */
export const STREAM: InputKind = {
  isRepeatable: false,
  open({ path }, { spec, hooks }) {
    // Opening a named pipe blocks until it has a writer.
    hooks.beforeWait?.();
    const descriptor = openSync(locate(path, spec.cwd), 'r');
    return { ...liveInput(path, descriptor, hooks), close: () => closeSync(descriptor) };
  },
};

/** Reads a descriptor as its bytes arrive, and leaves it open. */
export function liveInput(name: string, descriptor: number, hooks: ReaderHooks): SequentialInput {
  const keepsWaiting = (): boolean => {
    hooks.checkpoint?.();
    return !hooks.isCancelled?.();
  };
  return {
    access: 'sequential',
    name,
    descriptor,
    isLive: true,
    read: (target, at, length) => readWaiting(descriptor, target, at, length, keepsWaiting),
    size() {
      const stats = fstatSync(descriptor);
      return stats.isFile() ? stats.size : undefined;
    },
    close: () => undefined,
  };
}
