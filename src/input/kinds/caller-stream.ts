import type { AsyncInput } from '../input.js';

/** A stream or buffer that the calling program gave. The caller closes it. */
export function callerStream(name: string, chunks: AsyncInput['chunks']): AsyncInput {
  return { access: 'async', name, chunks, isLive: true, size: () => undefined, close: () => undefined };
}
