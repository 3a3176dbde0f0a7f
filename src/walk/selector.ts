import { basename } from 'node:path';
import { describeError, errorCode, InputError } from '../base/errors.js';
import type { LeftOut } from '../base/left-out.js';
import { isGitFolder } from '../git/git-folder.js';
import { type InputFile, STANDARD_INPUT_FILE } from '../input/spec.js';
import { FileSystems } from './file-systems.js';
import { type Folder, pathInMessage, prefixOf, withoutClosingSlashes } from './folder.js';
import { LinkRules } from './link-rules.js';
import type { Entry, EntryStats, Listing } from './listing.js';
import { locateFrom } from '../base/location.js';
import type { NameFilter } from './name-filter.js';
import { Order } from './order.js';
import type { OutputFile } from './output-file.js';
import type { Scope, ScopeLoader } from './rules/scope.js';
import type { WalkHooks, WalkSpec } from './spec.js';
import { isInVersionControl, isVersionControlName } from './version-control.js';

export type LeftOutByWalk = Pick<LeftOut, 'subfolders' | 'ignored' | 'hidden'>;

/** What a root or a folder yields. Both lists are stacks: what comes first in the walk is last. */
export interface Selected {
  readonly files: InputFile[];
  readonly folders: Folder[];
}

export interface SelectorTools {
  readonly listing: Listing;
  readonly names: NameFilter;
  readonly scopeLoader: ScopeLoader | undefined;
  readonly output: OutputFile | undefined;
  /** The counts to add to. */
  readonly leftOut: LeftOutByWalk;
}

const IS_OUTPUT = 'input file is also the output';
const IN_VERSION_CONTROL = 'not edited, since it belongs to version control';
/** The errors for a link that has no target. */
const BROKEN_LINK = ['ENOENT', 'ENOTDIR', 'ELOOP'];

/**
 * Applies every filter, and the order, to one root or one folder of a listing. It calls `stat` for an entry only if an
 * option needs more than its name and type.
 */
export class Selector {
  readonly leftOut: LeftOutByWalk;
  readonly #spec: WalkSpec;
  readonly #hooks: WalkHooks;
  readonly #listing: Listing;
  readonly #names: NameFilter;
  readonly #scopeLoader: ScopeLoader | undefined;
  readonly #order: Order;
  readonly #links: LinkRules;
  readonly #fileSystems: FileSystems;
  readonly #output: OutputFile | undefined;
  readonly #statsEveryFile: boolean;
  /** Neither a file's name nor its `stat` can leave it out. */
  readonly #isUnfiltered: boolean;
  /** A field, to keep some entries alive. A garbage collection that finds none discards the code optimised for them. */
  #entries: readonly Entry[] = [];

  constructor(spec: WalkSpec, hooks: WalkHooks, { listing, names, scopeLoader, output, leftOut }: SelectorTools) {
    this.leftOut = leftOut;
    this.#spec = spec;
    this.#hooks = hooks;
    this.#listing = listing;
    this.#names = names;
    this.#scopeLoader = scopeLoader;
    this.#order = new Order(spec);
    this.#links = new LinkRules(spec, hooks, listing);
    this.#fileSystems = new FileSystems(spec, locateFrom(spec.cwd));
    this.#output = output;
    this.#statsEveryFile =
      this.#order.needsStats || spec.minSize > 0 || spec.maxSize < Infinity || spec.modified !== undefined;
    this.#isUnfiltered = !this.#statsEveryFile && spec.globs.length === 0 && !spec.selectsByMagic && !spec.nameRegexes;
  }

  selectRoot(root: string): Selected {
    const selected: Selected = { files: [], folders: [] };
    if (root === '-') {
      this.#addStandardInput(selected);
      return selected;
    }
    const stats = this.#stat(root, this.#spec.follow === 'none' ? 'lstat' : 'stat');
    if (stats && this.#isAvoided(root)) this.#hooks.warn({ path: root || '.', message: IN_VERSION_CONTROL });
    else if (stats?.isDirectory()) this.#addRootFolder(selected, root, stats);
    else if (stats && !stats.isSymbolicLink()) this.#addRootFile(selected, root, stats);
    return selected;
  }

  /** Undefined if the folder cannot be read. */
  selectEntries(folder: Folder): Selected | undefined {
    try {
      this.#entries = this.#listing.list(folder.prefix);
    } catch (error) {
      this.#report(folder.prefix.replace(/(?<=.)\/$/s, ''), error);
      return undefined;
    }
    const entries = this.#entries;
    this.#hooks.listed?.(folder.prefix, entries);
    const selected: Selected = { files: [], folders: [] };
    const scope =
      folder.scope &&
      this.#scopeLoader?.scopeInside(
        folder.scope,
        folder.prefix,
        this.#listing.listUnfiltered?.(folder.prefix) ?? entries,
      );
    this.#addEntries(selected, folder, scope, entries);
    this.#order.sortForPopping(selected.files, selected.folders);
    return selected;
  }

  #addEntries(selected: Selected, folder: Folder, scope: Scope | undefined, entries: readonly Entry[]): void {
    const takesEveryFile = this.#isUnfiltered && scope === undefined && folder.depth >= this.#spec.minDepth;
    for (let at = 0; at < entries.length; at++) {
      if (takesEveryFile && (at = this.#addPlainFiles(selected.files, folder, entries, at)) === entries.length) break;
      const entry = entries[at];
      if (entry.name[0] === '.' && this.#passesOverDotted(folder, entry)) continue;
      if (entry.isFile()) this.#addFile(selected, folder, scope, entry, undefined);
      else if (entry.isDirectory()) this.#addFolder(selected, folder, scope, entry);
      else this.#addSpecial(selected, folder, scope, entry);
    }
  }

  /** Returns the index of the first entry that needs a closer look. V8 optimises so small a loop quickly, and only once. */
  #addPlainFiles(files: InputFile[], { prefix, kind }: Folder, entries: readonly Entry[], first: number): number {
    for (let at = first; at < entries.length; at++) {
      const { name } = entries[at];
      if (name[0] === '.' || !entries[at].isFile() || this.#output?.needsStat(name)) return at;
      files.push(this.#listing.inputFor(prefix + name, kind, false));
    }
    return entries.length;
  }

  /** A hidden entry counts as left out only if showing hidden files would be of use. */
  #passesOverDotted({ prefix }: Folder, entry: Entry): boolean {
    const { name } = entry;
    if (isVersionControlName(name)) return this.#spec.avoidsVersionControl || this.#names.hides(name);
    if (!this.#names.hides(name)) return false;
    const isWanted = entry.isDirectory()
      ? !this.#spec.lacksRecursion && this.#names.selectsFolder(prefix + name, name)
      : this.#names.selectFile(prefix + name, name) !== 'no';
    // Nobody looks for text in our own index.
    if (isWanted && name !== '.ugrep-index') this.leftOut.hidden++;
    return true;
  }

  /** For a subfolder, whose parents have been tested, a test of itself will do. */
  #isAvoided(path: string, test = isInVersionControl): boolean {
    if (!this.#spec.avoidsVersionControl) return false;
    const realPath = this.#listing.realPath(path);
    return realPath !== undefined && test(realPath);
  }

  #addStandardInput({ files }: Selected): void {
    const label = this.#spec.guardedInputLabel;
    if (label !== undefined && this.#output?.isStandardInput()) this.#hooks.warn({ path: label, message: IS_OUTPUT });
    else files.push(STANDARD_INPUT_FILE);
  }

  #addRootFile(selected: Selected, root: string, stats: EntryStats): void {
    const { minDepth, devices, behavior } = this.#spec;
    if (minDepth > 1 || (!stats.isFile() && devices === 'none') || this.#listing.leavesOutRoot?.(root)) return;
    if (!behavior.searchesRootsOfAnySize && !isWithinLimits(stats, this.#spec)) return;
    const name = basename(root);
    this.#names.enter(root.slice(0, -name.length), false);
    const choice = behavior.filtersRoots ? this.#names.selectOperand(root, name) : 'yes';
    if (choice !== 'no') this.#addFileByStats(selected, root, stats, choice === 'if-magic', true);
  }

  #addRootFolder({ folders }: Selected, root: string, stats: EntryStats): void {
    const { directories, maxDepth, behavior } = this.#spec;
    if (directories === 'warn') this.#hooks.warn({ path: root || '.', message: 'Is a directory' });
    if (directories !== 'descend' || maxDepth === 0 || !this.#fileSystems.admits(stats.dev)) return;
    const path = withoutClosingSlashes(root);
    const prefix = prefixOf(root, this.#spec);
    this.#names.enter(prefix, true);
    const isFiltered = behavior.filtersRoots && path !== '' && path !== '.';
    if (isFiltered && !this.#names.selectsFolder(path, basename(path))) return;
    this.#fileSystems.enterRoot(stats.dev);
    const identity = this.#links.identityOf(root, stats);
    const kind = this.#fileSystems.kindOn(stats.dev, root);
    const scope = this.#scopeLoader?.scopeAbove(prefix);
    folders.push({ root, prefix, depth: 1, kind, parent: undefined, identity, scope });
  }

  /** For a link, a device, a FIFO or a socket. */
  #addSpecial(selected: Selected, folder: Folder, scope: Scope | undefined, entry: Entry): void {
    const { follow, devices } = this.#spec;
    if (entry.isSymbolicLink() ? follow !== 'files' && follow !== 'all' : devices !== 'all') return;
    const path = folder.prefix + entry.name;
    const reportsBroken = this.#spec.behavior.reportsBrokenLinks && this.#names.selectFile(path, entry.name) !== 'no';
    const stats = this.#stat(path, 'stat', reportsBroken ? [] : BROKEN_LINK);
    if (stats === undefined || this.#isAvoided(path)) return;
    if (stats.isDirectory()) {
      if (follow === 'all' && !this.#links.failsAsLoop(folder, path, stats))
        this.#addFolder(selected, folder, scope, entry);
    } else if (stats.isFile() || devices === 'all') {
      this.#addFile(selected, folder, scope, entry, stats);
    }
  }

  #addFile(
    selected: Selected,
    folder: Folder,
    scope: Scope | undefined,
    entry: Entry,
    known: EntryStats | undefined,
  ): void {
    const { name } = entry;
    if (folder.depth < this.#spec.minDepth) return;
    const path = folder.prefix + name;
    const choice = this.#names.selectFile(path, name);
    if (choice === 'no') return;
    if (scope?.ignoresFile(path, name)) return this.#countIgnored(name);
    const needsMagic = choice === 'if-magic';
    if (known === undefined && !this.#statsEveryFile && !this.#output?.needsStat(name)) {
      selected.files.push(this.#listing.inputFor(path, folder.kind, needsMagic));
      return;
    }
    if (this.#links.leavesConfinement(entry, path)) return;
    const stats = known ?? (this.#listing.mayBeStale ? this.#statIfStillFile(path) : this.#stat(path, 'stat'));
    if (stats !== undefined && isWithinLimits(stats, this.#spec))
      this.#addFileByStats(selected, path, stats, needsMagic);
  }

  #countIgnored(name: string): void {
    if (!isVersionControlName(name)) this.leftOut.ignored++;
  }

  #statIfStillFile(path: string): EntryStats | undefined {
    const stats = this.#stat(path, 'lstat', BROKEN_LINK);
    return stats?.isFile() ? stats : undefined;
  }

  #addFileByStats(selected: Selected, path: string, stats: EntryStats, needsMagic: boolean, isNamed = false): void {
    if (this.#output?.isAt(path, stats)) {
      if (this.#spec.behavior.reportsOutputFile) this.#hooks.warn({ path, message: IS_OUTPUT });
      return;
    }
    if (!this.#fileSystems.admits(stats.dev)) return;
    const kind = stats.isFile() ? this.#fileSystems.kindOn(stats.dev, path) : 'stream';
    const file = this.#listing.inputFor(path, kind, needsMagic);
    this.#order.recordKey(file, stats);
    selected.files.push(isNamed ? { ...file, isNamed } : file);
  }

  #addFolder(selected: Selected, parent: Folder, outerScope: Scope | undefined, entry: Entry): void {
    const { name } = entry;
    const isTooDeep = parent.depth >= this.#spec.maxDepth;
    if (isTooDeep && !this.#spec.lacksRecursion) return;
    const path = parent.prefix + name;
    if (!this.#names.selectsFolder(path, name)) return;
    const scope = outerScope?.enterFolder(path, name);
    if (scope === 'ignored') return this.#countIgnored(name);
    if (isTooDeep) return void this.leftOut.subfolders++;
    if (this.#links.leavesConfinement(entry, path) || this.#isAvoided(path, isGitFolder)) return;
    let stats: EntryStats | undefined;
    if (this.#spec.follow === 'all' || this.#order.needsStats || this.#fileSystems.mayBeMountPoint(name)) {
      stats = this.#stat(path, 'stat');
      if (stats === undefined || !this.#fileSystems.admitsFolder(stats.dev)) return;
    }
    const identity = stats && this.#links.identityOf(path, stats);
    if (this.#links.isSkippedAsLoop(parent, path, identity)) return;
    const kind = stats ? this.#fileSystems.kindOn(stats.dev, path) : parent.kind;
    const { root, depth } = parent;
    const folder = { root, prefix: `${path}/`, depth: depth + 1, kind, parent, identity, scope };
    if (stats) this.#order.recordKey(folder, stats);
    selected.folders.push(folder);
  }

  #stat(path: string, call: 'stat' | 'lstat', silentCodes: readonly string[] = []): EntryStats | undefined {
    try {
      return this.#listing[call](path);
    } catch (error) {
      if (!silentCodes.includes(errorCode(error) ?? '')) this.#report(path, error);
      return undefined;
    }
  }

  #report(path: string, error: unknown): void {
    if (errorCode(error) === undefined && !(error instanceof InputError)) throw error;
    this.#hooks.warn({ path: pathInMessage(path, this.#spec), message: describeError(error) });
  }
}

/** It asks for the size only if that has a limit, since some listings are slow to tell. */
function isWithinLimits(stats: EntryStats, { minSize, maxSize, modified }: WalkSpec): boolean {
  if (!stats.isFile()) return true;
  if (modified && (stats.mtimeMs <= modified.after || stats.mtimeMs >= modified.before)) return false;
  return !((minSize > 0 && stats.size < minSize) || (maxSize < Infinity && stats.size > maxSize));
}
