// The table of the kinds of input. A new kind is a file in `kinds/`, a value of `InputFile.kind` and a row here.
import type { InputKind, OpenContext, OpenInput, SharedInput } from './input.js';
import { GIT_BLOB, MEMORY } from './kinds/in-memory.js';
import { REGULAR_FILE } from './kinds/regular-file.js';
import { STANDARD_INPUT_KIND } from './kinds/standard-input.js';
import { STREAM } from './kinds/stream.js';
import type { InputFile } from './spec.js';

const KINDS: Readonly<Record<InputFile['kind'], InputKind>> = {
  disk: REGULAR_FILE,
  piecemeal: REGULAR_FILE,
  stream: STREAM,
  stdin: STANDARD_INPUT_KIND,
  git: GIT_BLOB,
  memory: MEMORY,
};

export function openInput(file: InputFile, context: OpenContext): OpenInput {
  return KINDS[file.kind].open(file, context);
}

/** Whether any thread can open the input, and more than once. */
export function isRepeatable(file: InputFile): boolean {
  return KINDS[file.kind].isRepeatable;
}

/** The input's size, or 0 if it is unknown. An error is left for `openInput` to meet again, where it is reported. */
export function estimateSize(file: InputFile, cwd: string | undefined): number {
  try {
    return KINDS[file.kind].sizeOf?.(file, cwd) ?? 0;
  } catch {
    return 0;
  }
}

/** Opens the input for all threads, if its kind can do that. An error is left for `openInput`, as above. */
export function shareInput(file: InputFile, cwd: string | undefined): SharedInput | undefined {
  try {
    return KINDS[file.kind].share?.(file, cwd);
  } catch {
    return undefined;
  }
}
