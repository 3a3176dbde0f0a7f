import { isExactInode } from '../base/file-identity.js';
import { prefixWithin } from '../base/location.js';
import { type Folder, pathInMessage, withoutClosingSlashes } from './folder.js';
import type { Entry, EntryStats, Listing } from './listing.js';
import type { WalkHooks, WalkSpec } from './spec.js';

/** Keeps a walk that follows symbolic links out of loops, and inside the folder that it is confined to. */
export class LinkRules {
  readonly #spec: WalkSpec;
  readonly #hooks: WalkHooks;
  readonly #listing: Listing;

  constructor(spec: WalkSpec, hooks: WalkHooks, listing: Listing) {
    this.#spec = spec;
    this.#hooks = hooks;
    this.#listing = listing;
  }

  /** A key that is equal for two paths only if they are the same folder. Undefined if there can be no loops. */
  identityOf(path: string, { dev, ino }: EntryStats): string | undefined {
    if (this.#spec.follow !== 'all') return undefined;
    return isExactInode(ino) ? `${dev}:${ino}` : this.#listing.realPath(path);
  }

  /** Whether the folder is one that is being walked, and that is no error. It may give a notice. */
  isSkippedAsLoop(parent: Folder, path: string, identity: string | undefined): boolean {
    const { failsOnLoops, reportsLoops } = this.#spec.behavior;
    if (failsOnLoops || findAncestor(parent, identity) === undefined) return false;
    if (reportsLoops) this.#hooks.notify?.({ path, message: 'warning: recursive directory loop' });
    return true;
  }

  /** Whether the link leads to a folder that is being walked, and that is an error. If so, it warns. */
  failsAsLoop(parent: Folder, path: string, stats: EntryStats): boolean {
    const ancestor = this.#spec.behavior.failsOnLoops && findAncestor(parent, this.identityOf(path, stats));
    if (!ancestor) return false;
    const [link, target] = [path, withoutClosingSlashes(ancestor.prefix)].map((place) =>
      pathInMessage(place, this.#spec),
    );
    this.#hooks.warn({ path: '', message: `File system loop found: ${link} points to an ancestor ${target}` });
    return true;
  }

  /** Whether the entry is a link to something outside `confineTo`. If so, it warns. */
  leavesConfinement(entry: Entry, path: string): boolean {
    const { confineTo } = this.#spec;
    if (confineTo === undefined || !entry.isSymbolicLink()) return false;
    if (prefixWithin(confineTo, this.#listing.realPath(path)) !== undefined) return false;
    this.#hooks.warn({ path, message: `skipped: it leads outside ${confineTo}, whose config is not trusted` });
    return true;
  }
}

function findAncestor(start: Folder, identity: string | undefined): Folder | undefined {
  if (identity === undefined) return undefined;
  for (let folder: Folder | undefined = start; folder !== undefined; folder = folder.parent) {
    if (folder.identity === identity) return folder;
  }
  return undefined;
}
