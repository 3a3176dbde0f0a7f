// Finishes or undoes the writes that a kill or a crash cut short, from the hidden files that they left.
import fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Warning } from '../base/errors.js';
import { ignoringSystemErrors, locate, realPathOf } from '../base/location.js';
import { fsPath, stringOf } from '../base/os-string.js';
import { IS_WINDOWS, isProcessRunning, PROCESS_ID, uptimeMs } from '../base/system.js';
import { isInVersionControl, isVersionControlName } from '../walk/version-control.js';
import { parseTemporaryName, stemOf, temporaryPaths } from './temporary-names.js';
import { resumeSteps, statsOf, takeSteps } from './write-steps.js';

const SHARED_WRITE_BITS = 0o022n;

/** Clears the folders of these files. Returns a warning for each file that cannot safely get its inode back. */
export function clearLeftoversBeside(paths: readonly string[], cwd: string | undefined): Warning[] {
  const files = paths.flatMap((path) => realPathOf(locate(path, cwd)) ?? []).filter((path) => statsOf(path)?.isFile());
  return [...new Set(files.map(dirname))].filter((folder) => !isInVersionControl(folder)).flatMap(clearLeftovers);
}

function clearLeftovers(folder: string): Warning[] {
  const names = ignoringSystemErrors(() => fs.readdirSync(fsPath(folder), 'buffer').map(stringOf)) ?? [];
  return names.flatMap((name) => {
    const made = parseTemporaryName(name);
    if (made === undefined || isVersionControlName(made.stem)) return [];
    const path = join(folder, names.find((other) => stemOf(other) === made.stem) ?? made.stem);
    const clear = (): boolean => !isAbandoned(join(folder, name), made.processId) || recover(path, made.processId);
    if (ignoringSystemErrors(clear)) return [];
    const remedy = `copy ${basename(path)} into it and rename it back, or delete it`;
    return { path: join(folder, name), message: `an edit that was killed left the permissions here; ${remedy}` };
  });
}

/** In a container, each run may get the same process id. */
function isAbandoned(path: string, processId: number): boolean {
  const stats = statsOf(path);
  if (!stats?.isFile()) return false;
  return processId === PROCESS_ID ? stats.ctimeMs < Date.now() - uptimeMs() : !isProcessRunning(processId);
}

function recover(path: string, processId: number): boolean {
  const paths = temporaryPaths(path, processId);
  const [file, standIn, original] = [path, paths.standIn, paths.original].map(statsOf);
  if (standIn !== undefined) {
    // The write stopped before step 3, so the inode still has the old content.
    if (original && !file) fs.renameSync(fsPath(paths.original), fsPath(path));
    fs.rmSync(fsPath(paths.original), { force: true });
    fs.rmSync(fsPath(paths.standIn));
    return true;
  }
  if (!file || !original || !belongTogether(file, original, statsOf(dirname(path)))) return false;
  takeSteps(resumeSteps(path, paths.original, original));
  return true;
}

/** Whether `file` is still the stand-in, and nobody else could have put `original` there to receive its content. */
function belongTogether(file: fs.BigIntStats, original: fs.BigIntStats, folder: fs.BigIntStats | undefined): boolean {
  const isOwnFolder = IS_WINDOWS || (folder?.uid === file.uid && (folder.mode & SHARED_WRITE_BITS) === 0n);
  return isOwnFolder && file.isFile() && original.nlink === 1n && file.ctimeNs <= original.ctimeNs;
}
