import { describeError, InputError } from '../base/errors.js';
import { nextTurn } from '../base/event-loop.js';
import { holdStoppingSignals } from '../base/system.js';
import { overwrite, type StoredFile } from './stored-file.js';

/** Delays CTRL-C and other stopping signals until the file is written, so that no temporary file is left behind. */
export async function writeFile(file: Omit<StoredFile, 'bytes'> | undefined, content: Uint8Array): Promise<void> {
  if (file === undefined) throw new InputError('it is not on disk');
  const releaseSignals = holdStoppingSignals();
  try {
    overwrite(file, content);
  } catch (error) {
    throw new InputError(describeError(error));
  } finally {
    // Node runs signal handlers only between turns of the event loop, so let one whole turn pass.
    await nextTurn();
    await nextTurn();
    releaseSignals();
  }
}
