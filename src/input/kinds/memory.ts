import type { InputKind } from '../input.js';

const NO_BYTES = new Uint8Array();

/** A file whose content the calling program gave. It stays in the thread that has it, which saves a copy. */
export const MEMORY: InputKind = {
  isRepeatable: false,
  open: ({ path, content = NO_BYTES }) => ({
    access: 'seekable',
    name: path,
    read(target, at, length, position) {
      const bytes = content.subarray(position, position + length);
      target.set(bytes, at);
      return bytes.length;
    },
    size: () => content.length,
    close: () => undefined,
  }),
};
