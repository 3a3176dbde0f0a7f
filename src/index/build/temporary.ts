// A new index is written to a temporary folder, whose name holds the number of the writing process.
import { readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fsPath } from '../../base/os-string.js';
import { isProcessRunning, PROCESS_ID } from '../../base/system.js';
import { ignoringSystemErrors } from '../../base/location.js';

export function temporaryPathFor(indexPath: string): string {
  // It need not be hard to guess, since no folder that exists is used. Loading `node:crypto` would take milliseconds.
  return `${indexPath}.${PROCESS_ID}-${Math.random().toString(16).slice(2, 10).padEnd(8, '0')}`;
}

/** The process that writes to a folder of this name, if it is a temporary one for an index called `indexName`. */
export function writerOfTemporary(name: string, indexName: string): number | undefined {
  const found = name.startsWith(indexName) ? /^\.(\d+)-[\da-f]{8}$/.exec(name.slice(indexName.length)) : null;
  return found ? Number(found[1]) : undefined;
}

export function removeTemporary(path: string): void {
  ignoringSystemErrors(() => rmSync(fsPath(path), { recursive: true, force: true }));
}

/** Removes the temporary folders that killed indexers have left beside an index. */
export function removeAbandoned(indexPath: string): void {
  const folder = dirname(indexPath);
  for (const name of readdirSync(fsPath(folder))) {
    const writer = writerOfTemporary(name, basename(indexPath));
    if (writer !== undefined && !isProcessRunning(writer)) removeTemporary(join(folder, name));
  }
}
