import { closeSync, constants, fstatSync, openSync } from 'node:fs';
import type * as Net from 'node:net';
import { delay, keepingAlive } from '../../base/event-loop.js';
import { locate } from '../../base/location.js';
import { IS_LINUX } from '../../base/system.js';
import { loadPackage } from '../../package-files.js';
import { MAX_POLL_MS, readIfReady, readWaiting, SHARED_THREAD_CHUNK_BYTES } from '../descriptor.js';
import { mayGoOn, onCancel, type ReaderHooks } from '../hooks.js';
import type { AsyncInput, OpenContext, OpenInput, SequentialInput } from '../input.js';

/** A path that is read until it returns nothing: a named pipe, a device or a file in /proc. */
export function openStream(path: string, { spec, hooks }: OpenContext): OpenInput {
  // Opening a named pipe blocks until it has a writer.
  hooks.beforeWait?.();
  if (hooks.pause) return openWithoutBlocking(path, spec.cwd, hooks);
  const descriptor = openSync(locate(path, spec.cwd), 'r');
  return { ...liveInput(path, descriptor, hooks), close: () => closeSync(descriptor) };
}

/** Reads a descriptor as its bytes arrive, and leaves it open. */
export function liveInput(name: string, descriptor: number, hooks: ReaderHooks): SequentialInput {
  return {
    access: 'sequential',
    name,
    descriptor,
    isLive: true,
    read: (target, at, length) => readWaiting(descriptor, target, at, length, () => mayGoOn(hooks)),
    size() {
      const stats = fstatSync(descriptor);
      return stats.isFile() ? stats.size : undefined;
    },
  };
}

/** Bytes that arrive through the event loop, from a source that the caller closes. */
export function liveChunks(name: string, chunks: AsyncInput['chunks']): AsyncInput {
  return { access: 'async', name, chunks, isLive: true };
}

/** Nothing can stop a thread that waits in a system call, and the process cannot exit before it. */
function openWithoutBlocking(path: string, cwd: string | undefined, hooks: ReaderHooks): AsyncInput {
  const descriptor = openSync(locate(path, cwd), constants.O_RDONLY | constants.O_NONBLOCK);
  const isPipe = fstatSync(descriptor).isFIFO();
  if (!isPipe || !IS_LINUX)
    return { ...liveChunks(path, polledChunks(descriptor, isPipe, hooks)), close: () => closeSync(descriptor) };
  // Only Linux's events tell a pipe whose writer has yet to come from one whose writer has gone.
  const pipe = new (loadPackage('node:net') as typeof Net).Socket({ fd: descriptor, writable: false });
  const stopWatching = onCancel(hooks, () => pipe.destroy());
  pipe.once('close', stopWatching);
  return { ...liveChunks(path, pipe), close: () => void pipe.destroy() };
}

/** A pipe reads as empty until its first writer comes. */
async function* polledChunks(descriptor: number, isPipe: boolean, hooks: ReaderHooks): AsyncGenerator<Buffer> {
  const buffer = Buffer.allocUnsafe(SHARED_THREAD_CHUNK_BYTES);
  for (let awaitsWriter = isPipe; !hooks.isCancelled?.();) {
    const length = readIfReady(descriptor, buffer, 0, buffer.length);
    awaitsWriter &&= length === 0;
    if (length === 0 && !awaitsWriter) return;
    if (length) yield buffer.subarray(0, length);
    else await keepingAlive(delay(MAX_POLL_MS));
  }
}
