import { SHORT_COPY_BYTES } from './tuning.js';

/** Copies bytes of which the source or the target may be shared between threads. */
export function copyShared(bytes: Uint8Array, target: Buffer, at: number): void {
  if (bytes.length <= SHORT_COPY_BYTES) target.set(bytes, at);
  else target.fill(bytes, at, at + bytes.length);
}
