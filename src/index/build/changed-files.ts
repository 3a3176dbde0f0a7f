import { statSync } from 'node:fs';
import { ignoringSystemErrors, type Locate } from '../../base/location.js';
import type { FileIterator } from '../../schedule/threads/task.js';
import { hashOfPath, isUsable, type Records } from '../format/records.js';

/** How a tree differs from its index, in files. */
export interface Changes {
  unchanged: number;
  changed: number;
  added: number;
  removed: number;
}

/** The files of a walk that an index does not describe. */
export interface ChangedFiles extends FileIterator {
  /** By record: 1 if its file is there and unchanged. */
  readonly isKept: Uint8Array;
  /** Complete once `next` has returned undefined. */
  changes(): Changes;
}

export function changedFiles(files: FileIterator, records: Records, locate: Locate, prefix: string): ChangedFiles {
  const isKept = new Uint8Array(records.count);
  const newPathHashes = new Set<number>();
  let [unchanged, passedOn] = [0, 0];
  return {
    isKept,
    next() {
      for (let file; (file = files.next());) {
        // A file in /proc changes without `stat` showing it, so it is never indexed.
        if (file.kind === 'stream') continue;
        const [location, path] = [locate(file.path), file.path.slice(prefix.length)];
        const stats = records.count > 0 ? ignoringSystemErrors(() => statSync(location)) : undefined;
        const number = stats ? records.find('', path, stats) : -1;
        if (number < 0 || !isUsable(records.flagsOf(number))) {
          passedOn++;
          if (records.count > 0) newPathHashes.add(hashOfPath(path, 'whole'));
          return file;
        }
        isKept[number] = 1;
        unchanged++;
      }
      return undefined;
    },
    changes() {
      const gone = [...isKept.keys()].filter((number) => !isKept[number]);
      const changed = gone.filter((number) => newPathHashes.delete(records.pathHashOf(number))).length;
      return { unchanged, changed, added: passedOn - changed, removed: gone.length - changed };
    },
  };
}
