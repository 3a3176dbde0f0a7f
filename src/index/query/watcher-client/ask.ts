// The search's side of the watcher: it finds the watchers of the searched folders, and turns their replies into a
// listing for the walk. Whatever goes wrong on the way only leaves a folder to the ordinary walk.
import { namesLookedFor } from '../../../walk/ignore-names.js';
import type { WalkSpec } from '../../../walk/spec.js';
import type { IndexedListing } from '../listing.js';
import { checkOwner, DEFAULT_PRIVATE_FOLDER, findSockets, mountNamespace, withSlash } from './address.js';
import {
  type FolderId,
  type ListRequest,
  type Narrowing,
  parseReply,
  PROTOCOL_VERSION,
  WatcherFailure,
} from './protocol.js';

/** The longest that a search waits for all its watchers together. */
const TIMEOUT_MS = 550;

/** Where a search looks for watchers. Plain data. */
export interface WatcherAccess {
  /** UGREP_WATCH_DIR. */
  readonly privateFolder?: string;
  /** A watcher in this process, which is asked first for the folders in its tree. Its index also names its channel. */
  readonly inProcess?: { readonly root: string; readonly indexPath: string };
}

/** A root of a search that is a folder. */
export interface RootFolder extends FolderId {
  /** What the walk's paths below it start with. */
  readonly prefix: string;
}

export interface WatcherAnswers {
  /** How many files the watchers have left out. */
  readonly skipped: number;
  /** The folders with files that no watcher vouches for. */
  readonly unchecked: readonly RootFolder[];
  /** Why a folder got no answer. */
  readonly failure?: string;
}

interface Watcher {
  readonly address: string;
  exchange(request: string, milliseconds: number): Promise<string>;
}

export async function askWatchers(
  folders: readonly RootFolder[],
  walk: WalkSpec,
  narrowing: Narrowing | undefined,
  access: WatcherAccess,
  listing: IndexedListing,
): Promise<WatcherAnswers> {
  if (folders.length === 0) return { skipped: 0, unchecked: [], failure: 'no folder was searched' };
  const deadline = Date.now() + TIMEOUT_MS;
  const partlyChecked: RootFolder[] = [];
  const unanswered = new Set(folders);
  let skipped = 0;
  let failure: string | undefined;
  for (const [watcher, covered] of watchersOf(folders, access)) {
    const asked = covered.filter((folder) => unanswered.has(folder));
    if (asked.length === 0 || Date.now() >= deadline) continue;
    try {
      const request = JSON.stringify(requestFor(asked, walk, narrowing));
      const reply = parseReply(await watcher.exchange(request, deadline - Date.now()), 'listings');
      if (reply.listings.length !== asked.length) throw new WatcherFailure('its reply does not fit the request');
      skipped += reply.skipped;
      asked.forEach((folder, at) => {
        if (reply.listings[at].length === 0) return void (failure ??= `it does not watch ${folder.realPath}`);
        listing.addWatched(folder.prefix, reply.listings[at]);
        unanswered.delete(folder);
        if (reply.hasUncheckedFiles) partlyChecked.push(folder);
      });
    } catch (error) {
      if (!(error instanceof WatcherFailure)) throw error;
      failure ??= error.message;
    }
  }
  return {
    skipped,
    unchecked: [...unanswered, ...partlyChecked],
    failure: unanswered.size > 0 ? (failure ?? `none is running for ${[...unanswered][0].realPath}`) : undefined,
  };
}

/** The watchers to try, in order, each with the folders that lie in its tree. */
function watchersOf(folders: readonly RootFolder[], access: WatcherAccess): Iterable<[Watcher, RootFolder[]]> {
  const found = new Map<string, [Watcher, RootFolder[]]>();
  for (const folder of folders) {
    for (const watcher of watchersAbove(folder.realPath, access)) {
      const entry = found.get(watcher.address) ?? [watcher, []];
      entry[1].push(folder);
      found.set(watcher.address, entry);
    }
  }
  return found.values();
}

function watchersAbove(path: string, { privateFolder = DEFAULT_PRIVATE_FOLDER, inProcess }: WatcherAccess): Watcher[] {
  if (inProcess && withSlash(path).startsWith(withSlash(inProcess.root))) {
    const exchange: Watcher['exchange'] = async (...args) =>
      (await import('./channel.js')).exchangeOverChannel(inProcess.indexPath, ...args);
    return [{ address: inProcess.indexPath, exchange }];
  }
  return findSockets(privateFolder, path).map((socket) => ({
    address: socket,
    async exchange(...args) {
      checkOwner(privateFolder, socket);
      return (await import('./socket.js')).exchangeOverSocket(socket, ...args);
    },
  }));
}

function requestFor(folders: readonly RootFolder[], walk: WalkSpec, narrowing: Narrowing | undefined): ListRequest {
  return {
    kind: 'list',
    version: PROTOCOL_VERSION,
    mountNamespace: mountNamespace(),
    folders: folders.map(({ realPath, device, inode }) => ({ realPath, device, inode })),
    narrowing,
    keptNames: namesLookedFor(walk),
    keptInode: walk.behavior.reportsOutputFile ? walk.outputFile?.inode : undefined,
    wantsSpecialFiles: walk.follow === 'files' || walk.follow === 'all' || walk.devices === 'all',
  };
}
