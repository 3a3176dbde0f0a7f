import { readFileSync, statfsSync } from 'node:fs';
import { ignoringSystemErrors } from '../../base/location.js';
import { fsPath, stringOf } from '../../base/os-string.js';

/** Linux's numbers for the file systems that only this kernel changes. On NFS or FUSE, others' changes raise no event. */
const LOCAL_TYPES = new Set([
  0xef53, // ext2, ext3 and ext4
  0x58465342, // xfs
  0x9123683e, // btrfs
  0x2fc12fc1, // zfs
  0xf2f52010, // f2fs
  0xca451a4e, // bcachefs
  0x1021994, // tmpfs
  0x794c7630, // overlay
]);
const MOUNT_POINT_FIELD = 4;

/** What is mounted in and above a tree at one moment. Mounting raises no event, so a watcher has to compare. */
export class Mounts {
  readonly #rootPrefix: string;
  readonly #lines: readonly string[];
  readonly #points: ReadonlySet<string>;
  readonly #isLocal = new Map<number, boolean>();
  /** The whole table as it was when it last showed no change. */
  #table = readTable();

  /** `rootPrefix` is the tree's real path and a slash. */
  constructor(rootPrefix: string) {
    this.#rootPrefix = rootPrefix;
    this.#lines = this.#linesOf(this.#table);
    this.#points = new Set(this.#lines.map(mountPointOf));
  }

  get haveChanged(): boolean {
    const table = readTable();
    if (table !== this.#table && this.#linesOf(table).join('\n') !== this.#lines.join('\n')) return true;
    this.#table = table;
    return false;
  }

  isMountPoint(path: string): boolean {
    return this.#points.has(path);
  }

  /** Whether every change in this folder raises an event. Without /proc, a mount would go unnoticed. */
  reportsChanges(folder: string, device: number): boolean {
    const typeOf = (): number => ignoringSystemErrors(() => statfsSync(fsPath(folder)).type) ?? 0;
    if (!this.#isLocal.has(device)) this.#isLocal.set(device, LOCAL_TYPES.has(typeOf()));
    return this.#table !== '' && this.#isLocal.get(device) === true;
  }

  #linesOf(table: string): string[] {
    return table.split('\n').filter((line) => {
      const prefix = mountPointOf(line).replace(/\/?$/, '/');
      return prefix.startsWith(this.#rootPrefix) || this.#rootPrefix.startsWith(prefix);
    });
  }
}

function readTable(): string {
  return ignoringSystemErrors(() => stringOf(readFileSync('/proc/self/mountinfo'))) ?? '';
}

function mountPointOf(line: string): string {
  const field = line.split(' ')[MOUNT_POINT_FIELD] ?? '';
  return field.replace(/\\(\d{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));
}
