// This folder decides which files are searched, and in what order.
//
// A `Listing`, such as the file system or a commit, says what each folder holds. The `Selector` filters and sorts one
// folder's entries: by name with the `NameFilter`, by ignore files with `rules/`, and by kind, depth, size and age. The
// `Walker` goes through the roots and their folders depth first, and returns the selected files one at a time.
import { ignoringSystemErrors, looksLikeGlob } from '../base/location.js';
import type { InputFile } from '../input/spec.js';
import type { Folder } from './folder.js';
import type { Listing } from './listing.js';
import { DiskListing } from './listings/disk-listing.js';
import { NameFilter } from './name-filter.js';
import { interleave, sortAll } from './order.js';
import { OutputFile } from './output-file.js';
import type { ScopeLoader } from './rules/scope.js';
import { type LeftOutByWalk, type Selected, Selector } from './selector.js';
import type { WalkHooks, WalkSpec } from './spec.js';

export { prefixOf } from './folder.js';

/** What a caller can allow, to make the walk faster. */
export interface Shortcuts {
  /** The caller opens each file, and passes over a tracked one that is missing. */
  readonly skipsMissingFiles?: boolean;
  /** The caller passes over an `OutputFile` that `isAskedLate`. */
  readonly skipsOutputFile?: boolean;
}

/** Without `given`, it walks the file system. */
export async function createWalker(
  spec: WalkSpec,
  hooks: WalkHooks,
  given?: Listing,
  { skipsMissingFiles = false, skipsOutputFile = false }: Shortcuts = {},
): Promise<Walker> {
  const { git } = spec;
  const leftOut = { subfolders: 0, ignored: 0, hidden: 0 };
  let listing = given ?? new DiskListing(spec.cwd);
  if (git?.kind === 'revision') {
    const { RevisionListing } = await import('./listings/revision-listing.js');
    listing = new RevisionListing(spec, hooks, listing, git.revision);
  }
  const roots = await expandGlobs(spec, hooks, listing, leftOut);
  if (git && git.kind !== 'revision') {
    const { SubsetListing } = await import('./listings/subset-listing.js');
    listing = new SubsetListing({ ...spec, roots }, hooks, listing, skipsMissingFiles && given === undefined);
  }
  const selector = new Selector(spec, hooks, {
    listing,
    names: await createNameFilter(spec),
    scopeLoader: await createScopeLoader(spec, hooks, listing),
    output: spec.outputFile && new OutputFile(spec, skipsOutputFile),
    leftOut,
  });
  return new Walker(spec, roots, listing, selector);
}

/** A folder to enter with its share of the whole walk, or files that come between two folders. */
interface Step {
  readonly item: Folder | InputFile[];
  readonly share: number;
}

/** Returns the roots in their order, and in each folder its files before its subfolders. */
export class Walker {
  /** How many folders have been read. */
  directories = 0;
  /** An estimate of the fraction of the walk that is done. Sibling folders count as equally large. */
  progress = 0;
  /** About how many files there are, if that is known in advance. */
  readonly expectedFiles: number | undefined;
  /** What the walk has passed over so far. */
  readonly leftOut: Readonly<LeftOutByWalk>;
  /** In each stack, the file that comes next is last. */
  readonly #stacks: Iterator<InputFile[], undefined>;
  readonly #selector: Selector;
  readonly #interleaves: boolean;
  #files: InputFile[] | undefined = [];

  /** `roots` have their globs expanded. */
  constructor(spec: WalkSpec, roots: readonly string[], listing: Listing, selector: Selector) {
    this.expectedFiles = spec.maxDepth === Infinity ? listing.countFiles?.() : undefined;
    this.leftOut = selector.leftOut;
    const sort = spec.behavior.sortsAcrossFolders ? spec.sort : undefined;
    this.#selector = selector;
    this.#interleaves = sort?.key === 'name' && !sort.reversed;
    let stacks = this.#walk(roots);
    // `src/**` yields a file both by itself and through its folder.
    if (roots.join('\0') !== spec.roots.join('\0')) stacks = withoutDuplicates(stacks);
    this.#stacks = sort && !this.#interleaves ? sortAll(stacks, sort, listing) : stacks;
  }

  next(): InputFile | undefined {
    while (this.#files?.length === 0) this.#files = this.#stacks.next().value;
    return this.#files?.pop();
  }

  *#walk(roots: readonly string[]): Generator<InputFile[], undefined> {
    for (const root of roots) {
      const isDot = /^\.\/*$/.test(root);
      const pending: Step[] = [];
      yield this.#schedule(this.#selector.selectRoot(root), 1 / roots.length, pending);
      for (let step; (step = pending.pop());) {
        const files = Array.isArray(step.item) ? step.item : this.#enter(step.item, step.share, pending);
        yield isDot ? files.map(withDotBeforeDash) : files;
      }
    }
  }

  #enter(folder: Folder, share: number, pending: Step[]): InputFile[] {
    const selected = this.#selector.selectEntries(folder);
    if (selected) this.directories++;
    return this.#schedule(selected ?? { files: [], folders: [] }, share, pending);
  }

  /** Returns the files that come first, and leaves the rest in `pending`. */
  #schedule({ files, folders }: Selected, share: number, pending: Step[]): InputFile[] {
    if (folders.length === 0) this.progress += share;
    const later = this.#interleaves ? interleave(files, folders) : folders;
    for (const item of later) pending.push({ item, share: share / folders.length });
    return this.#interleaves ? [] : files;
  }
}

/** So that no program takes the path for an option. */
function withDotBeforeDash(file: InputFile): InputFile {
  return file.path[0] === '-' ? { ...file, path: `./${file.path}` } : file;
}

function* withoutDuplicates(stacks: Iterable<InputFile[]>): Generator<InputFile[], undefined> {
  const seen = new Set<string>();
  for (const files of stacks) yield files.filter(({ path }) => !seen.has(path) && seen.add(path));
}

async function expandGlobs(
  spec: WalkSpec,
  hooks: WalkHooks,
  listing: Listing,
  leftOut: LeftOutByWalk,
): Promise<readonly string[]> {
  const isGlob = (root: string): boolean => looksLikeGlob(root) && !ignoringSystemErrors(() => listing.lstat(root));
  if (!spec.expandGlobs || !spec.roots.some(isGlob)) return spec.roots;
  const { expandGlob, unignored } = await import('./glob-roots.js');
  const seen = spec.avoidsVersionControl
    ? unignored(listing, await createScopeLoader(spec, hooks, listing), leftOut)
    : listing;
  return spec.roots.flatMap((root) => (isGlob(root) ? expandGlob(root, spec, hooks.warn, seen) : root));
}

async function createNameFilter(spec: WalkSpec): Promise<NameFilter> {
  if (spec.nameRegexes) return (await import('./regex-name-filter.js')).createRegexNameFilter(spec, spec.nameRegexes);
  // ripgrep's rules can let a hidden name in, so they decide on those themselves.
  return new NameFilter(spec.ripgrepRules ? { ...spec, hidden: true } : spec);
}

async function createScopeLoader(spec: WalkSpec, hooks: WalkHooks, listing: Listing): Promise<ScopeLoader | undefined> {
  if (spec.ripgrepRules) {
    const { RipgrepLoader } = await import('./rules/ripgrep/loader.js');
    return new RipgrepLoader(spec, spec.ripgrepRules, listing, hooks);
  }
  if (spec.ignoreFiles.length === 0 && spec.ignoreRules === undefined) return undefined;
  return new (await import('./rules/git/loader.js')).IgnoreLoader(spec, listing, hooks.warn);
}
