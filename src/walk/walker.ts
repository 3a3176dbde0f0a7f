import { basename, sep } from 'node:path';
import { describeError, errorCode, type Warning } from '../base/errors.js';
import { type InputFile, STANDARD_INPUT_FILE } from '../input/spec.js';
import { DiskListing } from './disk-listing.js';
import { FileSystems } from './file-systems.js';
import { identityOf } from './identity.js';
import type { IgnoreLoader } from './ignore/loader.js';
import type { IgnoreScope } from './ignore/scope.js';
import type { Entry, EntryStats, Listing } from './listing.js';
import { locateFrom, looksLikeGlob, ignoringSystemErrors } from './location.js';
import { NameFilter } from './name-filter.js';
import { Order } from './order.js';
import { OutputFile } from './output-file.js';
import { isIndirect, PathBase, prefixWithin, workingDirectoryBase } from './path-base.js';
import type { WalkSpec } from './spec.js';

export interface WalkHooks {
  warn(warning: Warning): void;
  /** A message that is not an error, and leaves the exit status alone. */
  notify?(notice: Warning): void;
}

/** A folder that waits to be read. */
interface Folder {
  /** What the paths of its entries start with: empty, or ending in a slash. */
  readonly prefix: string;
  /** The depth of its entries. */
  readonly depth: number;
  readonly kind: InputFile['kind'];
  readonly parent: Folder | undefined;
  /** Used to detect loops. It is set only when links to folders are followed. */
  readonly identity: string | undefined;
  /** The ignore rules from above it. */
  readonly scope: IgnoreScope | undefined;
  /** Its part of its root, if folders side by side were of one size. */
  share: number;
}

const IS_OUTPUT = 'input file is also the output';
/** The errors for a link that has no target. */
const BROKEN_LINK = ['ENOENT', 'ENOTDIR', 'ELOOP'];
const CLOSING_SLASHES = sep === '/' ? /(?<!\/)\/*$/ : /(?<![/\\])[/\\]*$/;

export async function createWalker(
  spec: WalkSpec,
  hooks: WalkHooks,
  listing: Listing = new DiskListing(spec.cwd),
): Promise<Walker> {
  const isGlob = (root: string): boolean => looksLikeGlob(root) && !ignoringSystemErrors(() => listing.lstat(root));
  let ignoreLoader: IgnoreLoader | undefined;
  if (spec.ignoreFiles.length > 0)
    ignoreLoader = new (await import('./ignore/loader.js')).IgnoreLoader(spec, listing, hooks.warn);
  const names = spec.nameRegexes
    ? await (await import('./regex-name-filter.js')).createRegexNameFilter(spec, spec.nameRegexes)
    : new NameFilter(spec);
  if (!spec.expandGlobs || !spec.roots.some(isGlob))
    return new Walker(spec, hooks, listing, names, ignoreLoader, undefined);
  const { expandGlob } = await import('./glob-roots.js');
  const roots = spec.roots.flatMap((root) => (isGlob(root) ? expandGlob(root, spec, hooks.warn) : root));
  return new Walker({ ...spec, roots }, hooks, listing, names, ignoreLoader, new Set());
}

/** What the paths of the files below a root start with. */
export function prefixOf(root: string, { trimDot }: WalkSpec): string {
  const prefix = root.replace(CLOSING_SLASHES, '/');
  return root === '' || (trimDot && prefix === './') ? '' : prefix;
}

/**
 * Hands out the files to search: the roots in their order, and in each folder its files before its subfolders. It
 * holds no descriptor between calls, and stats a file only if an option asks for more than its name and type.
 */
export class Walker {
  /** How many folders have been read. */
  directories = 0;
  /** The sum of the shares of the folders that wait. */
  #shareAhead = 0;
  readonly #spec: WalkSpec;
  readonly #hooks: WalkHooks;
  readonly #ignoreLoader: IgnoreLoader | undefined;
  /** Kept only for expanded globs, since `src/**` yields a file both by itself and by its folder. */
  readonly #handedOut: Set<string> | undefined;
  readonly #listing: Listing;
  readonly #names: NameFilter;
  readonly #order: Order;
  readonly #fileSystems: FileSystems;
  readonly #output: OutputFile | undefined;
  readonly #statsEveryFile: boolean;
  // Stacks: what comes next is last.
  readonly #roots: string[];
  readonly #folders: Folder[] = [];
  readonly #files: InputFile[] = [];
  /** Kept alive: a garbage collection that finds no entry discards their shape, and all code optimised for it. */
  #entries: readonly Entry[] = [];

  constructor(
    spec: WalkSpec,
    hooks: WalkHooks,
    listing: Listing,
    names: NameFilter,
    ignoreLoader: IgnoreLoader | undefined,
    handedOut: Set<string> | undefined,
  ) {
    this.#spec = spec;
    this.#hooks = hooks;
    this.#ignoreLoader = ignoreLoader;
    this.#handedOut = handedOut;
    this.#listing = listing;
    this.#names = names;
    this.#order = new Order(spec.sort);
    this.#fileSystems = new FileSystems(spec, locateFrom(spec.cwd));
    this.#output = spec.outputFile && new OutputFile(spec.outputFile);
    this.#statsEveryFile = this.#order.needsStats || spec.minSize > 0 || spec.maxSize < Infinity;
    this.#roots = spec.roots.toReversed();
  }

  get progress(): number {
    return 1 - (this.#roots.length + this.#shareAhead) / this.#spec.roots.length;
  }

  next(): InputFile | undefined {
    for (;;) {
      const file = this.#files.pop();
      if (file === undefined) {
        if (!this.#findMore()) return undefined;
      } else if (!this.#handedOut?.has(file.path)) {
        this.#handedOut?.add(file.path);
        return file;
      }
    }
  }

  #findMore(): boolean {
    const next = this.#folders.pop() ?? this.#roots.pop();
    if (next === undefined) return false;
    if (typeof next === 'string') this.#takeRoot(next);
    else this.#readFolder(next);
    return true;
  }

  #takeRoot(root: string): void {
    if (root === '-') {
      this.#takeStandardInput();
      return;
    }
    const stats = this.#stat(root, this.#spec.follow === 'none' ? 'lstat' : 'stat');
    if (stats === undefined || stats.isSymbolicLink()) return;
    if (stats.isDirectory()) {
      this.#takeRootFolder(root, stats);
    } else if (this.#spec.minDepth <= 1 && (stats.isFile() || this.#spec.devices !== 'none')) {
      const name = basename(root);
      this.#names.useBases(this.#basesFor(root.slice(0, -name.length), false));
      const choice = this.#spec.behavior.filtersRoots ? this.#names.selectFile(root, name) : 'yes';
      if (choice !== 'no') this.#addMeasuredFile(root, stats, choice === 'if-magic');
    }
  }

  #takeStandardInput(): void {
    const label = this.#spec.guardedInputLabel;
    if (label !== undefined && this.#output?.isStandardInput()) this.#hooks.warn({ path: label, message: IS_OUTPUT });
    else this.#files.push(STANDARD_INPUT_FILE);
  }

  /** Below an absolute or `../` root, globs also see paths from the working directory, and from a root folder. */
  #basesFor(prefix: string, isRootFolder: boolean): PathBase[] {
    if (this.#spec.globs.length === 0 || !isIndirect(prefix)) return [];
    const bases = [workingDirectoryBase(prefix, this.#spec.cwd, this.#listing)];
    if (isRootFolder) bases.push(new PathBase(prefix, ''));
    return bases.filter((base) => base !== undefined);
  }

  #takeRootFolder(root: string, stats: EntryStats): void {
    if (this.#spec.directories === 'warn') this.#hooks.warn({ path: root || '.', message: 'Is a directory' });
    if (this.#spec.directories !== 'descend' || !this.#fileSystems.admits(stats.dev)) return;
    const path = root.replace(CLOSING_SLASHES, '');
    const prefix = prefixOf(root, this.#spec);
    this.#names.useBases(this.#basesFor(prefix, true));
    const isFiltered = this.#spec.behavior.filtersRoots && path !== '' && path !== '.';
    if (isFiltered && !this.#names.selectsFolder(path, basename(path))) return;
    const identity = this.#identityOf(root, stats);
    const kind = this.#fileSystems.kindOn(stats.dev, root);
    const scope = this.#ignoreLoader?.scopeAbove(prefix);
    this.#putAhead({ prefix, depth: 1, kind, parent: undefined, identity, scope, share: 0 }, 1);
  }

  #putAhead(folder: Folder, share: number): void {
    folder.share = share;
    this.#shareAhead += share;
    this.#folders.push(folder);
  }

  #readFolder(folder: Folder): void {
    this.#shareAhead -= folder.share;
    try {
      this.#entries = this.#listing.list(folder.prefix);
    } catch (error) {
      this.#report(folder.prefix.replace(/(?<=.)\/$/s, ''), error);
      return;
    }
    const entries = this.#entries;
    this.directories++;
    const scope = folder.scope && this.#ignoreLoader?.scopeInside(folder.scope, folder.prefix, entries);
    const subfolders: Folder[] = [];
    for (const entry of entries) {
      if (this.#names.hides(entry.name)) continue;
      if (entry.isFile()) this.#takeFile(folder, scope, entry, undefined);
      else if (entry.isDirectory()) this.#takeFolder(folder, scope, entry, subfolders);
      else this.#takeSpecial(folder, scope, entry, subfolders);
    }
    this.#order.stack(this.#files, subfolders);
    for (const subfolder of subfolders) this.#putAhead(subfolder, folder.share / subfolders.length);
  }

  /** Takes a link, a device, a FIFO or a socket. */
  #takeSpecial(folder: Folder, scope: IgnoreScope | undefined, entry: Entry, subfolders: Folder[]): void {
    const { follow, devices } = this.#spec;
    if (entry.isSymbolicLink() ? follow !== 'files' && follow !== 'all' : devices !== 'all') return;
    const path = folder.prefix + entry.name;
    const reportsBroken = this.#spec.behavior.reportsBrokenLinks && this.#names.selectFile(path, entry.name) !== 'no';
    const stats = this.#stat(path, 'stat', reportsBroken ? [] : BROKEN_LINK);
    if (stats === undefined) return;
    if (stats.isDirectory()) {
      if (follow === 'all') this.#takeFolder(folder, scope, entry, subfolders);
    } else if (stats.isFile() || devices === 'all') {
      this.#takeFile(folder, scope, entry, stats);
    }
  }

  #takeFile(folder: Folder, scope: IgnoreScope | undefined, entry: Entry, known: EntryStats | undefined): void {
    const { name } = entry;
    if (folder.depth < this.#spec.minDepth) return;
    const path = folder.prefix + name;
    const choice = this.#names.selectFile(path, name);
    if (choice === 'no' || scope?.ignoresFile(path, name)) return;
    const needsMagic = choice === 'if-magic';
    if (known === undefined && !this.#statsEveryFile && !this.#output?.mayBeNamed(name)) {
      this.#files.push(this.#listing.inputFor(path, folder.kind, needsMagic));
      return;
    }
    if (this.#leavesConfinement(entry, path)) return;
    const stats = known ?? this.#stat(path, 'stat');
    if (stats !== undefined) this.#addMeasuredFile(path, stats, needsMagic);
  }

  #addMeasuredFile(path: string, stats: EntryStats, needsMagic: boolean): void {
    if (this.#output?.is(stats, () => this.#listing.realPath(path))) {
      if (this.#spec.behavior.reportsOutputFile) this.#hooks.warn({ path, message: IS_OUTPUT });
      return;
    }
    if (!this.#fileSystems.admits(stats.dev)) return;
    if (stats.isFile() && (stats.size < this.#spec.minSize || stats.size > this.#spec.maxSize)) return;
    const kind = stats.isFile() ? this.#fileSystems.kindOn(stats.dev, path) : 'stream';
    const file = this.#listing.inputFor(path, kind, needsMagic);
    this.#order.note(file, stats);
    this.#files.push(file);
  }

  #takeFolder(parent: Folder, outerScope: IgnoreScope | undefined, entry: Entry, subfolders: Folder[]): void {
    const { name } = entry;
    if (parent.depth >= this.#spec.maxDepth) return;
    const path = parent.prefix + name;
    if (!this.#names.selectsFolder(path, name)) return;
    const scope = outerScope?.enterFolder(path, name);
    if (scope === 'ignored') return;
    if (this.#leavesConfinement(entry, path)) return;
    let stats: EntryStats | undefined;
    if (this.#spec.follow === 'all' || this.#order.needsStats || this.#fileSystems.mayChangeAt(name)) {
      stats = this.#stat(path, 'stat');
      if (stats === undefined || !this.#fileSystems.admits(stats.dev)) return;
    }
    const identity = stats && this.#identityOf(path, stats);
    if (identity !== undefined && hasAncestor(parent, identity)) {
      if (this.#spec.behavior.reportsLoops)
        this.#hooks.notify?.({ path, message: 'warning: recursive directory loop' });
      return;
    }
    const kind = stats ? this.#fileSystems.kindOn(stats.dev, path) : parent.kind;
    const folder = { prefix: `${path}/`, depth: parent.depth + 1, kind, parent, identity, scope, share: 0 };
    if (stats) this.#order.note(folder, stats);
    subfolders.push(folder);
  }

  #identityOf(path: string, stats: EntryStats): string | undefined {
    return this.#spec.follow === 'all' ? identityOf(stats, () => this.#listing.realPath(path)) : undefined;
  }

  /** Whether the entry is a link to something outside `confineTo`. If so, it warns. */
  #leavesConfinement(entry: Entry, path: string): boolean {
    const { confineTo } = this.#spec;
    if (confineTo === undefined || !entry.isSymbolicLink()) return false;
    if (prefixWithin(confineTo, this.#listing.realPath(path)) !== undefined) return false;
    this.#hooks.warn({ path, message: `skipped: it leads outside ${confineTo}, whose config is not trusted` });
    return true;
  }

  #stat(path: string, call: 'stat' | 'lstat', harmless: readonly string[] = []): EntryStats | undefined {
    try {
      return this.#listing[call](path);
    } catch (error) {
      if (!harmless.includes(errorCode(error) ?? '')) this.#report(path, error);
      return undefined;
    }
  }

  #report(path: string, error: unknown): void {
    if (errorCode(error) === undefined) throw error;
    this.#hooks.warn({ path: path || '.', message: describeError(error) });
  }
}

function hasAncestor(start: Folder, identity: string): boolean {
  for (let folder: Folder | undefined = start; folder !== undefined; folder = folder.parent) {
    if (folder.identity === identity) return true;
  }
  return false;
}
