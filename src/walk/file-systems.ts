import { readFileSync, statfsSync, statSync } from 'node:fs';
import { describeError, OptionError } from '../base/errors.js';
import { IS_LINUX } from '../base/system.js';
import type { InputFile } from '../input/spec.js';
import { type Locate, ignoringSystemErrors } from '../base/location.js';
import type { WalkSpec } from './spec.js';

/** Linux's numbers for the file systems that generate their files on each read. They return short reads. */
const GENERATED_TYPES = new Set([
  0x9fa0, // proc
  0x62656572, // sysfs
  0x64626720, // debugfs
  0x74726163, // tracefs
  0x73636673, // securityfs
  0x62656570, // configfs
  0x27e0eb, // cgroup
  0x63677270, // cgroup2
  0xf97cff8c, // selinuxfs
  0xcafe4a11, // bpf
  0x6165676c, // pstore
  0x6e667364, // nfsd
]);

/** The file systems on which a short read means the end of the file. On others, such as FUSE and 9P, it may not. */
const FULL_READ_TYPES = new Set([
  0xef53, // ext2, ext3 and ext4
  0x58465342, // xfs
  0x9123683e, // btrfs
  0x2fc12fc1, // zfs
  0xf2f52010, // f2fs
  0x1021994, // tmpfs
  0x794c7630, // overlay
]);

/** Applies --include-fs and --exclude-fs, and tells how the files of each file system are read. */
export class FileSystems {
  readonly #locate: Locate;
  readonly #included: ReadonlySet<number>;
  readonly #excluded: ReadonlySet<number>;
  readonly #kinds = new Map<number, InputFile['kind']>();
  readonly #staysOnRootDevice: boolean;
  #rootDevice = 0;
  #mountNames: ReadonlySet<string> | undefined;

  constructor(spec: WalkSpec, locate: Locate) {
    this.#locate = locate;
    this.#staysOnRootDevice = spec.ripgrepRules?.sameFileSystem ?? false;
    this.#included = new Set(spec.includeFileSystems.map((path) => this.#deviceOf(path)));
    this.#excluded = new Set(spec.excludeFileSystems.map((path) => this.#deviceOf(path)));
  }

  admits(device: number): boolean {
    return !this.#excluded.has(device) && (this.#included.size === 0 || this.#included.has(device));
  }

  enterRoot(device: number): void {
    this.#rootDevice = device;
  }

  /** For a folder below the root that was entered last. */
  admitsFolder(device: number): boolean {
    return this.admits(device) && (!this.#staysOnRootDevice || device === this.#rootDevice);
  }

  /** False if no mount point has this name. The folder is then on its parent's file system, and needs no `stat`. */
  mayBeMountPoint(name: string): boolean {
    if (this.#staysOnRootDevice || this.#included.size + this.#excluded.size > 0) return true;
    return IS_LINUX && (this.#mountNames ??= readMountNames()).has(name);
  }

  /** How the regular files on the device of `path` are read. */
  kindOn(device: number, path: string): InputFile['kind'] {
    let kind = this.#kinds.get(device);
    if (kind === undefined) {
      const type = ignoringSystemErrors(() => statfsSync(this.#locate(path)).type) ?? 0;
      kind = GENERATED_TYPES.has(type) ? 'stream' : FULL_READ_TYPES.has(type) ? 'disk' : 'piecemeal';
      this.#kinds.set(device, kind);
    }
    return kind;
  }

  #deviceOf(path: string): number {
    try {
      return statSync(this.#locate(path)).dev;
    } catch (error) {
      throw new OptionError(`cannot find the file system of ${path}: ${describeError(error)}`);
    }
  }
}

/** The last name in the path of each mount point. Only Linux has this table, and only Linux needs it. */
function readMountNames(): Set<string> {
  const table = ignoringSystemErrors(() => readFileSync('/proc/self/mounts', 'utf8')) ?? '';
  const unescape = (_: string, octal: string): string => String.fromCharCode(parseInt(octal, 8));
  const points = table.split('\n').map((line) => line.split(' ')[1] ?? '');
  return new Set(points.map((point) => point.slice(point.lastIndexOf('/') + 1).replace(/\\(\d{3})/g, unescape)));
}
