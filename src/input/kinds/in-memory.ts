// The inputs whose bytes come from no descriptor.
import type { InputKind, SeekableInput } from '../input.js';

let objects: typeof import('../../git/object-store.js') | undefined;

/** Must come before a blob is opened in this thread. Other searches do not pay for loading the code. */
export async function loadGitObjects(): Promise<void> {
  objects ??= await import('../../git/object-store.js');
}

/** A file of a commit. */
export const GIT_BLOB: InputKind = {
  isRepeatable: true,
  open({ path: name, blob }) {
    if (objects === undefined || blob === undefined) throw new TypeError(`${name} cannot be opened as a blob`);
    const object = objects.objectStoreAt(blob.objectFolders).read(blob.id);
    if (!('chunks' in object)) return seekableBytes(name, object.bytes);
    return {
      access: 'async',
      name,
      chunks: object.chunks(),
      isLive: false,
      size: () => object.size,
      close: () => undefined,
    };
  },
};

/** A file whose content the calling program gave. It stays in the thread that has it, which saves a copy. */
export const MEMORY: InputKind = {
  isRepeatable: false,
  open: ({ path, content }) => seekableBytes(path, content ?? new Uint8Array()),
};

function seekableBytes(name: string, content: Uint8Array): SeekableInput {
  function read(target: Buffer, at: number, length: number, position: number): number {
    const bytes = content.subarray(position, position + length);
    target.set(bytes, at);
    return bytes.length;
  }
  return { access: 'seekable', name, read, size: () => content.length, close: () => undefined };
}
