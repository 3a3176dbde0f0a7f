// The search's side of the watcher: it finds the watchers of the searched folders, and passes their listings
// on for the walk. Whatever goes wrong on the way only leaves a folder to the ordinary walk.
import { nativePath } from '../../../base/location.js';
import { namesLookedFor } from '../../../walk/ignore-names.js';
import type { WalkSpec } from '../../../walk/spec.js';
import { asPrefix, findSockets, mountNamespace } from './address.js';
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
  /** Each folder's entries, by its prefix in the walk. */
  readonly listings: ReadonlyMap<string, string>;
  /** How many files the watchers have left out. */
  readonly skipped: number;
  /** The folders with files that no watcher vouches for. */
  readonly unchecked: readonly RootFolder[];
  /** Why a folder got no answer. */
  readonly failure?: string;
}

export async function askWatchers(
  folders: readonly RootFolder[],
  walk: WalkSpec,
  narrowing: Narrowing | undefined,
  access: WatcherAccess,
): Promise<WatcherAnswers> {
  const listings = new Map<string, string>();
  if (folders.length === 0) return { listings, skipped: 0, unchecked: [], failure: 'no folder was searched' };
  const deadline = Date.now() + TIMEOUT_MS;
  const partlyChecked: RootFolder[] = [];
  const unanswered = new Set(folders);
  let skipped = 0;
  let failure: string | undefined;
  for (const address of new Set(folders.flatMap(({ realPath }) => watchersAbove(realPath, access)))) {
    if (unanswered.size === 0 || Date.now() >= deadline) break;
    const asked = [...unanswered];
    try {
      const request = JSON.stringify(requestFor(asked, walk, narrowing));
      const reply = parseReply(await exchange(address, access, request, deadline - Date.now()), 'listings');
      if (reply.listings.length !== asked.length) throw new WatcherFailure('its reply does not fit the request');
      skipped += reply.skipped;
      asked.forEach((folder, at) => {
        if (reply.listings[at].length === 0) return void (failure ??= `it gets no events from ${folder.realPath}`);
        for (const listing of reply.listings[at]) listings.set(folder.prefix + listing[0], listing[1]);
        unanswered.delete(folder);
        if (reply.hasUncheckedFiles) partlyChecked.push(folder);
      });
    } catch (error) {
      if (!(error instanceof WatcherFailure)) throw error;
      failure ??= error.message;
    }
  }
  return {
    listings,
    skipped,
    unchecked: [...unanswered, ...partlyChecked],
    failure:
      unanswered.size > 0 ? (failure ?? `none is running for ${nativePath([...unanswered][0].realPath)}`) : undefined,
  };
}

/** The addresses of the watchers to try, in order. */
function watchersAbove(path: string, { privateFolder, inProcess }: WatcherAccess): string[] {
  const isInProcess = inProcess && asPrefix(path).startsWith(asPrefix(inProcess.root));
  return isInProcess ? [inProcess.indexPath] : findSockets(path, privateFolder);
}

async function exchange(address: string, access: WatcherAccess, request: string, timeout: number): Promise<string> {
  return address === access.inProcess?.indexPath
    ? (await import('./channel.js')).exchangeOverChannel(address, request, timeout)
    : (await import('./socket.js')).exchangeOverSocket(address, request, timeout);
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
