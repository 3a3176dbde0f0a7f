// Gives a file new content, so that it is wholly old or wholly new at every moment, and keeps its inode. The inode holds
// the owner, the access control list and the extended attributes, which Node cannot copy.
//
//   1. Write the new content to a private stand-in, `.NAME.ugrep-PID.new`.
//   2. Link the inode to a second name, `.NAME.ugrep-PID.old`.
//   3. Rename the stand-in over NAME.
//   4. Write the new content into the inode.
//   5. Rename the inode back over NAME.
//
// No file is open during a rename, which Windows would refuse.
import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { describeError, errorCode, InputError } from '../base/errors.js';
import { isSameFile } from '../base/file-identity.js';
import { ignoringSystemErrors } from '../base/location.js';
import { fsPath } from '../base/os-string.js';
import { IS_WINDOWS, PROCESS_ID, USER_ID } from '../base/system.js';
import type { StoredFile } from './stored-file.js';
import { temporaryPaths } from './temporary-names.js';

/** Yields each descriptor that must be synced before the next step, so that the steps keep their order in a crash. */
export type Steps<Result = void> = Generator<number, Result, void>;

const OWNER_BITS = 0o700;
const SET_ID_BITS = 0o6000;
const STICKY_BIT = 0o1000;
const PERMISSION_BITS = 0o7777;
/** What a link or a rename leaves alone. Some file systems renumber a file that is renamed. */
const LASTING_STATS = ['mode', 'uid', 'gid', 'size', 'mtimeNs'] as const;
const RENAME_RETRY_DELAYS_MS = [10, 50, 200, 1000];
const CHANGED = 'it changed since it was read';

/** Returns a message if the file could not be changed, or not be put back. */
export function* writeSteps(file: StoredFile, content: Uint8Array): Steps<string | undefined> {
  const { standIn, original } = temporaryPaths(file.realPath, PROCESS_ID);
  try {
    checkMayReplace(file);
    yield* putStandIn(file, content, standIn, original);
  } catch (error) {
    return `not changed: ${describeError(error)}`;
  }
  try {
    return yield* rewriteOriginal(file, content, original);
  } catch (error) {
    return `changed, but its permissions were left with ${basename(original)}: ${describeError(error)}`;
  }
}

/** In a folder such as /tmp, a link to another's file can be made, but never removed. */
function checkMayReplace({ realPath, stats }: StoredFile): void {
  if (!USER_ID || Number(stats.uid) === USER_ID) return;
  const folder = fs.statSync(fsPath(dirname(realPath)));
  if (folder.mode & STICKY_BIT && folder.uid !== USER_ID) throw new InputError('only its owner may replace it');
}

/** Steps 1 to 3. If one fails, all is as before. */
function* putStandIn({ realPath, stats }: StoredFile, content: Uint8Array, standIn: string, original: string): Steps {
  // The group's bits may be the mask of an access control list, which may also deny to some what others have.
  const descriptor = fs.openSync(fsPath(standIn), 'wx', Number(stats.mode) & OWNER_BITS);
  try {
    yield* writeAndClose(descriptor, content, () => copyOwner(descriptor, stats));
    const now = statsOf(realPath);
    if (!isUnchanged(now, stats) || now.ctimeNs !== stats.ctimeNs || !isSameFile(now, stats))
      throw new InputError(CHANGED);
    swap(realPath, standIn, original);
  } catch (error) {
    fs.rmSync(fsPath(standIn), { force: true });
    throw error;
  }
}

/** Only root can give a file away. Others need not, unless they would have to set the set-ID bits again. */
function copyOwner(descriptor: number, { uid, gid, mode }: fs.BigIntStats): void {
  try {
    fs.fchownSync(descriptor, Number(uid), Number(gid));
  } catch {
    if (Number(mode) & SET_ID_BITS) throw new InputError('it would lose its set-user-ID or set-group-ID bit');
  }
}

function swap(path: string, standIn: string, original: string): void {
  let undo = (): void => fs.unlinkSync(fsPath(original));
  try {
    fs.linkSync(fsPath(path), fsPath(original));
  } catch (error) {
    if (errorCode(error) === 'EEXIST') throw error;
    // FAT and some network file systems have no hard links. There the name is missing between two renames.
    rename(path, original);
    undo = () => rename(original, path);
  }
  try {
    rename(standIn, path);
  } catch (error) {
    undo();
    throw error;
  }
}

/** Steps 4 and 5. If the inode cannot take the new content, it goes back with the old. */
function* rewriteOriginal(file: StoredFile, content: Uint8Array, original: string): Steps<string | undefined> {
  const standIn = statsOf(file.realPath);
  let isTouched = false;
  let problem: string | undefined;
  try {
    yield* syncFolder(dirname(original));
    const descriptor = openUnchanged(original, file.stats);
    isTouched = true;
    yield* refill(descriptor, content, file.stats);
  } catch (error) {
    if (isTouched) yield* refill(openOriginal(original), file.bytes, file.stats);
    problem = `not changed: ${describeError(error)}`;
  }
  if (!isUnchanged(statsOf(file.realPath), standIn)) throw new InputError('another program wrote to it meanwhile');
  rename(original, file.realPath);
  return problem;
}

/** Takes steps 4 and 5 for a write that was killed. */
export function* resumeSteps(path: string, original: string, stats: fs.BigIntStats): Steps {
  const content = fs.readFileSync(fsPath(path));
  yield* refill(openUnchanged(original, stats), content, stats);
  rename(original, path);
}

function openOriginal(path: string): number {
  return fs.openSync(fsPath(path), fs.constants.O_WRONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK);
}

/** Whoever may write to the folder could have put a file of their own there, to receive the content. */
function openUnchanged(path: string, stats: fs.BigIntStats): number {
  const descriptor = openOriginal(path);
  if (isUnchanged(fs.fstatSync(descriptor, { bigint: true }), stats)) return descriptor;
  fs.closeSync(descriptor);
  throw new InputError(CHANGED);
}

function refill(descriptor: number, content: Uint8Array, stats: fs.BigIntStats): Steps {
  const mode = Number(stats.mode);
  return writeAndClose(descriptor, content, () => {
    fs.ftruncateSync(descriptor, content.length);
    // Writing has cleared these bits.
    if (mode & SET_ID_BITS) fs.fchmodSync(descriptor, mode & PERMISSION_BITS);
  });
}

function* writeAndClose(descriptor: number, content: Uint8Array, finish: () => void): Steps {
  try {
    fs.writeFileSync(descriptor, content);
    finish();
    yield descriptor;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Windows and some network file systems cannot sync a folder, so a failure is no error. */
function* syncFolder(folder: string): Steps {
  const descriptor = ignoringSystemErrors(() => fs.openSync(fsPath(folder), 'r'));
  if (descriptor === undefined) return;
  try {
    yield descriptor;
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

/** On Windows, a virus scanner or an indexer holds a file that was just written, and blocks its renaming for a while. */
function rename(from: string, to: string, delays = IS_WINDOWS ? RENAME_RETRY_DELAYS_MS : []): void {
  try {
    fs.renameSync(fsPath(from), fsPath(to));
  } catch (error) {
    if (delays.length === 0 || !['EPERM', 'EBUSY', 'EACCES'].includes(errorCode(error) ?? '')) throw error;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delays[0]);
    rename(from, to, delays.slice(1));
  }
}

export function statsOf(path: string): fs.BigIntStats | undefined {
  return fs.lstatSync(fsPath(path), { bigint: true, throwIfNoEntry: false });
}

function isUnchanged(now: fs.BigIntStats | undefined, before: fs.BigIntStats | undefined): now is fs.BigIntStats {
  return now !== undefined && LASTING_STATS.every((key) => now[key] === before?.[key]);
}

export function takeSteps<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) {
    try {
      fs.fsyncSync(step.value);
    } catch (error) {
      step = steps.throw(error);
      continue;
    }
    step = steps.next();
  }
  return step.value;
}
