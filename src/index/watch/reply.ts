// Turns the tree into the reply to a search.
import { lstatSync } from 'node:fs';
import { ignoringSystemErrors } from '../../base/location.js';
import { fsPath } from '../../base/os-string.js';
import { encodeEntries } from '../format/entries.js';
import type { IndexFile } from '../format/index-file.js';
import { flagTestFor } from '../query/applicability.js';
import { meets, RULED_OUT, searchFilters } from '../query/filter-search.js';
import type { FolderId, FolderListing, ListReply, ListRequest, Narrowing } from '../query/watcher-client/protocol.js';
import {
  type FileNode,
  type FolderNode,
  isCurrent,
  NO_RECORD,
  sortByName,
  type SpecialNode,
  type TreeNode,
} from './nodes.js';

/** Files with several links are checked by `stat` for each search. If there are more, the search's threads do that. */
const MAX_CHECKS_PER_REPLY = 2000;

/** Without an index, or a narrowing, every entry is listed. */
export function listingsFor(request: ListRequest, root: FolderNode, index: IndexFile | undefined): ListReply {
  const { keptNames, keptInode, wantsSpecialFiles, narrowing } = request;
  const test = narrowing && index && testFor(narrowing, index);
  let skipped = 0;
  let checks = 0;
  let hasUncheckedFiles = false;

  /** Adds a folder's listing, and those of its subfolders, if anything in them may match. Returns whether it did. */
  function add(folder: FolderNode, prefixLength: number, listings: FolderListing[]): boolean {
    const { records, others } = folder.summary;
    const areRecordsRuledOut = keptInode === undefined && test?.rulesOutAll(records) === true;
    if (areRecordsRuledOut) skipped += records.length;
    let wanted: TreeNode[] = [];
    for (const node of areRecordsRuledOut ? others : folder.entries) {
      hasUncheckedFiles ||= node.type === 'folder' && node.state === 'silent';
      if (node.type === 'folder' ? !node.isWatched || add(node, prefixLength, listings) : mayMatch(node, folder))
        wanted.push(node);
    }
    if (wanted.length === 0 && test !== undefined && folder.prefix.length > prefixLength) return false;
    const kept = keptNames.flatMap((name) => folder.get(name) ?? []);
    if (kept.length > 0) wanted = sortByName([...new Set([...wanted, ...kept])]);
    listings.push([folder.prefix.slice(prefixLength), encodeEntries(wanted)]);
    return true;
  }

  function mayMatch(node: FileNode | SpecialNode, folder: FolderNode): boolean {
    if (test === undefined) return true;
    if (node.type !== 'file') return wantsSpecialFiles;
    const isRuledOut = node.inode !== keptInode && test.rulesOut(node) && isKnownUnchanged(node, folder);
    if (isRuledOut) skipped++;
    return !isRuledOut;
  }

  function isKnownUnchanged(file: FileNode, folder: FolderNode): boolean {
    if (!file.hasOtherPaths) return true;
    hasUncheckedFiles ||= ++checks > MAX_CHECKS_PER_REPLY;
    if (hasUncheckedFiles) return false;
    return ignoringSystemErrors(() => isCurrent(file, lstatSync(fsPath(folder.prefix + file.name)))) ?? false;
  }

  const listings = request.folders.map((id) => {
    const found: FolderListing[] = [];
    const folder = findFolder(root, id);
    if (folder) add(folder, folder.prefix.length, found);
    return found;
  });
  return { kind: 'listings', listings, skipped, hasUncheckedFiles };
}

/** Says which files are certain not to match one search. */
interface FileTest {
  rulesOut(file: FileNode): boolean;
  rulesOutAll(records: readonly number[]): boolean;
}

function testFor({ query, mode }: Narrowing, index: IndexFile): FileTest {
  const applies = flagTestFor(index.directory.indexOptions, mode);
  const verdicts = searchFilters(index, query, applies);
  return {
    rulesOut({ record, recentFilter: recent }) {
      if (record !== NO_RECORD) return verdicts[record] === RULED_OUT;
      return typeof recent === 'object' && applies(recent.flags) && !meets(query, recent.bits, recent.flags);
    },
    rulesOutAll: (records) => records.every((record) => verdicts[record] === RULED_OUT),
  };
}

function findFolder(root: FolderNode, { realPath, device, inode }: FolderId): FolderNode | undefined {
  if (!`${realPath}/`.startsWith(root.prefix)) return undefined;
  let node: TreeNode | undefined = root;
  for (const name of realPath.slice(root.prefix.length).split('/').filter(Boolean)) {
    node = node?.type === 'folder' ? node.get(name) : undefined;
  }
  return node?.type === 'folder' && node.isWatched && node.device === device && node.inode === inode ? node : undefined;
}
