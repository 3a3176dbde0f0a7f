import type { InputKind } from '../input.js';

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
    const close = (): void => undefined;
    if ('chunks' in object)
      return { access: 'async', name, chunks: object.chunks(), isLive: false, size: () => object.size, close };
    const { bytes } = object;
    return {
      access: 'seekable',
      name,
      read: (target, at, length, position) =>
        position < bytes.length ? bytes.copy(target, at, position, position + length) : 0,
      size: () => bytes.length,
      close,
    };
  },
};
