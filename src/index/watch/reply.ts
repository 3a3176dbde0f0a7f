// Turns the tree into the reply to a search.
import { lstatSync } from 'node:fs';
import { ignoringSystemErrors } from '../../base/location.js';
import { fsPath } from '../../base/os-string.js';
import { encodeEntries } from '../format/entries.js';
import type { FolderId, FolderListing, ListReply, ListRequest } from '../query/watcher-client/protocol.js';
import type { FileTest } from './filters.js';
import { type FileNode, type FolderNode, sortByName, type SpecialNode, type TreeNode } from './nodes.js';
import { MAX_CHECKS_PER_REPLY } from './tuning.js';

/** Without a test, every entry is listed. */
export function listingsFor(request: ListRequest, root: FolderNode, test?: FileTest): ListReply {
  const { keptNames, keptInode, wantsSpecialFiles } = request;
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
    return ignoringSystemErrors(() => file.isCurrent(lstatSync(fsPath(folder.prefix + file.name)))) ?? false;
  }

  const listings = request.folders.map((id) => {
    const found: FolderListing[] = [];
    const folder = findFolder(root, id);
    if (folder) add(folder, folder.prefix.length, found);
    return found;
  });
  return { kind: 'listings', listings, skipped, hasUncheckedFiles };
}

function findFolder(root: FolderNode, { realPath, device, inode }: FolderId): FolderNode | undefined {
  if (!`${realPath}/`.startsWith(root.prefix)) return undefined;
  let node: TreeNode | undefined = root;
  for (const name of realPath.slice(root.prefix.length).split('/').filter(Boolean)) {
    node = node?.type === 'folder' ? node.get(name) : undefined;
  }
  return node?.type === 'folder' && node.isWatched && node.device === device && node.inode === inode ? node : undefined;
}
