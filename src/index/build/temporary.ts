// A new index is written under a temporary name, which holds the number of the writing process.
import { randomBytes } from 'node:crypto';
import { readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fsPath } from '../../base/os-string.js';
import { isProcessRunning, PROCESS_ID } from '../../base/system.js';
import { ignoringSystemErrors } from '../../base/location.js';

export function temporaryPathFor(indexPath: string): string {
  return `${indexPath}.${PROCESS_ID}-${randomBytes(4).toString('hex')}`;
}

/** The process that writes a file of this name, if it is a temporary file for an index called `indexName`. */
export function writerOfTemporary(name: string, indexName: string): number | undefined {
  const found = name.startsWith(indexName) ? /^\.(\d+)-[\da-f]{8}$/.exec(name.slice(indexName.length)) : null;
  return found ? Number(found[1]) : undefined;
}

export function removeTemporary(path: string): void {
  ignoringSystemErrors(() => rmSync(fsPath(path), { force: true }));
}

/** Removes the temporary files that killed indexers have left beside an index. */
export function removeAbandoned(indexPath: string): void {
  const folder = dirname(indexPath);
  for (const name of readdirSync(fsPath(folder))) {
    const writer = writerOfTemporary(name, basename(indexPath));
    if (writer !== undefined && !isProcessRunning(writer)) removeTemporary(join(folder, name));
  }
}
