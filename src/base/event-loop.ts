// Ways to wait without timers, for code that runs on the thread of the library's caller. Test runners replace the timers
// there, and `process.nextTick` too, with fakes that never fire by themselves.
/// <reference lib="es2024.sharedmemory" />
import type * as Threads from 'node:worker_threads';
import { loadPackage } from '../package-files.js';

/** The module takes milliseconds to load, and most searches start no thread and never wait. */
export function loadThreads(): typeof Threads {
  return loadPackage('node:worker_threads') as typeof Threads;
}

/** Resolves when the event loop has had a turn. */
export function nextTurn(): Promise<void> {
  // A port that is used again would deliver up to a thousand messages in one turn.
  const { port1, port2 } = new (loadThreads().MessageChannel)();
  port2.postMessage(undefined);
  return new Promise((resolve) => port1.once('message', () => resolve(port1.close())));
}

/** Keeps the process alive until the promise has settled. */
export function keepingAlive<Result>(promise: Promise<Result>): Promise<Result> {
  const { port1 } = new (loadThreads().MessageChannel)();
  port1.on('message', () => undefined);
  return promise.finally(() => port1.close());
}

/** As `Atomics.wait`, without blocking the thread or keeping the process alive. Returns false after a timeout. */
export async function waitOnCell(cells: Int32Array, index: number, value: number, timeout?: number): Promise<boolean> {
  return (await Atomics.waitAsync(cells, index, value, timeout).value) !== 'timed-out';
}

/** It does not keep the process alive. Resolves to true if the signal has cut it short. */
export function delay(milliseconds: number, signal?: AbortSignal): Promise<boolean> {
  const cell = new Int32Array(new SharedArrayBuffer(4));
  signal?.addEventListener('abort', () => Atomics.notify(cell, 0));
  return waitOnCell(cell, 0, 0, milliseconds);
}
