import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describeError, SearchError } from '../base/errors.js';

/** A new temporary folder that only this user can read. The caller removes it. */
export function makePrivateFolder(): string {
  try {
    return mkdtempSync(join(tmpdir(), 'ugrep-'));
  } catch (error) {
    throw new SearchError(`cannot make a temporary file in ${tmpdir()}: ${describeError(error)}`);
  }
}
