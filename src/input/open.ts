// Opens each kind of input. A new kind is a value of `InputFile.kind` and a case here.
import { statSync } from 'node:fs';
import { ignoringSystemErrors, locate } from '../base/location.js';
import type { OpenContext, OpenInput, SeekableInput } from './input.js';
import { identityOf, RegularFile } from './kinds/regular-file.js';
import { openStandardInput } from './kinds/standard-input.js';
import { openStream } from './kinds/stream.js';
import { type InputFile, isStored } from './spec.js';

let gitObjects: typeof import('../git/object-store.js') | undefined;

/** Must come before a blob is opened in this thread. Other searches do not pay for loading the code. */
export async function loadGitObjects(): Promise<void> {
  gitObjects ??= await import('../git/object-store.js');
}

export function openInput(file: InputFile, context: OpenContext): OpenInput {
  switch (file.kind) {
    case 'disk':
    case 'piecemeal':
      return new RegularFile(file, context.spec.cwd);
    case 'stream':
      return openStream(file.path, context);
    case 'stdin':
      return openStandardInput(context);
    case 'git':
      return openBlob(file);
    case 'memory':
      return seekableBytes(file.path, file.content ?? new Uint8Array());
  }
}

/** Whether any thread can open the input, and more than once. One in memory stays in its thread, which saves a copy. */
export function isRepeatable(file: InputFile): boolean {
  return isStored(file) || file.kind === 'git';
}

/** The input's size, or 0 if it is unknown. An error is left for `openInput` to meet again, where it is reported. */
export function estimateSize(file: InputFile, cwd: string | undefined): number {
  return isStored(file) ? (ignoringSystemErrors(() => statSync(locate(file.path, cwd)).size) ?? 0) : 0;
}

/** An input that one thread holds open, so that all threads read the same bytes even if its path is given to another file. */
interface SharedInput {
  /** Describes the open input to any thread. It is valid until `close`. */
  readonly file: InputFile;
  readonly size: number;
  close(): void;
}

/** Opens a regular file for all threads. An error is left for `openInput`, as above. */
export function shareInput(file: InputFile, cwd: string | undefined): SharedInput | undefined {
  if (!isStored(file)) return undefined;
  let input: RegularFile | undefined;
  try {
    const { descriptor } = (input = new RegularFile(file, cwd));
    const shared = { ...file, descriptor, identity: identityOf(descriptor) };
    return { file: shared, size: input.size(), close: () => input?.close() };
  } catch {
    input?.close();
    return undefined;
  }
}

function openBlob({ path: name, blob }: InputFile): OpenInput {
  if (gitObjects === undefined || blob === undefined) throw new TypeError(`${name} cannot be opened as a blob`);
  const object = gitObjects.objectStoreAt(blob.objectFolders).read(blob.id);
  if (!('chunks' in object)) return seekableBytes(name, object.bytes);
  return { access: 'async', name, chunks: object.chunks(), size: () => object.size };
}

function seekableBytes(name: string, content: Uint8Array): SeekableInput {
  function read(target: Buffer, at: number, length: number, position: number): number {
    const bytes = content.subarray(position, position + length);
    target.set(bytes, at);
    return bytes.length;
  }
  return { access: 'seekable', name, read, size: () => content.length, close: () => undefined };
}
