// Turns the tree into the reply to a search.
import {
  type FolderId,
  type FolderListing,
  type ListReply,
  type ListRequest,
  TYPE_LETTERS,
} from '../index-reader/watcher-client/protocol.js';
import type { FileNode, FolderNode, TreeNode } from './nodes.js';

/** Without `isRuledOut`, every entry is listed. */
export function listingsFor(
  request: ListRequest,
  root: FolderNode,
  isRuledOut?: (file: FileNode) => boolean,
): ListReply {
  const { keptNames, wantsSpecialFiles } = request;
  let skipped = 0;

  /** Adds a folder's listing, and those of its subfolders, if anything in them may match. Returns whether it did. */
  function add(folder: FolderNode, prefixLength: number, listings: FolderListing[]): boolean {
    const mayMatch = (node: TreeNode): boolean => {
      if (node.type === 'folder') return !node.isListed || add(node, prefixLength, listings);
      if (isRuledOut === undefined) return true;
      if (node.type !== 'file') return wantsSpecialFiles;
      if (!isRuledOut(node)) return true;
      skipped++;
      return false;
    };
    let wanted = folder.entries.filter(mayMatch);
    const isNeeded = wanted.length > 0 || isRuledOut === undefined || folder.prefix.length === prefixLength;
    if (!isNeeded) return false;
    const kept = keptNames.flatMap((name) => folder.get(name) ?? []);
    if (kept.length > 0) {
      const listed = new Set([...wanted, ...kept]);
      wanted = folder.entries.filter((node) => listed.has(node));
    }
    listings.push([
      folder.prefix.slice(prefixLength),
      wanted.map(({ type, name }) => TYPE_LETTERS[type] + name).join('/'),
    ]);
    return true;
  }

  const listings = request.folders.map((id) => {
    const found: FolderListing[] = [];
    const folder = findFolder(root, id);
    if (folder) add(folder, folder.prefix.length, found);
    return found;
  });
  return { kind: 'listings', listings, skipped };
}

function findFolder(root: FolderNode, { realPath, device, inode }: FolderId): FolderNode | undefined {
  if (!`${realPath}/`.startsWith(root.prefix)) return undefined;
  let node: TreeNode | undefined = root;
  for (const name of realPath.slice(root.prefix.length).split('/').filter(Boolean)) {
    node = node?.type === 'folder' ? node.get(name) : undefined;
  }
  return node?.type === 'folder' && node.isListed && node.device === device && node.inode === inode ? node : undefined;
}
