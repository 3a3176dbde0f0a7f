// Starts other programs: filters, pagers, editors and git. Windows needs help, since it looks in the working directory,
// which may be a clone, before the PATH, and since Node runs no `.cmd` file there without a shell.
import type * as ChildProcess from 'node:child_process';
import { basename, delimiter, isAbsolute, join, resolve } from 'node:path';
import type CrossSpawn from 'cross-spawn';
import type Which from 'which';
import { loadPackage } from '../package-files.js';
import { environmentVariables, IS_WINDOWS, NODE_PATH } from './system.js';

type Place = Pick<ChildProcess.SpawnOptions, 'cwd' | 'env'>;
type Spawner = Pick<typeof ChildProcess, 'spawn' | 'spawnSync'>;

/** As `spawn`. No argument is ever read as a command. */
export function startProgram(
  name: string,
  args: readonly string[],
  options: ChildProcess.SpawnOptions,
): ChildProcess.ChildProcess {
  const { spawner, program, env } = prepare(name, options);
  return spawner.spawn(program, args, { ...options, env });
}

/** As `spawnSync`. */
export function runProgram(
  name: string,
  args: readonly string[],
  options: ChildProcess.SpawnSyncOptionsWithBufferEncoding,
): ChildProcess.SpawnSyncReturns<Buffer> {
  const { spawner, program, env } = prepare(name, options);
  return spawner.spawnSync(program, args, { windowsHide: true, ...options, env });
}

/**
 * Starts a command line that the user wrote, such as $PAGER, with more arguments that stay text. A shell reads the line,
 * except on Windows, where it is split at blanks outside double quotes.
 */
export function startCommandLine(
  line: string,
  args: readonly string[],
  options: ChildProcess.SpawnOptions,
): ChildProcess.ChildProcess {
  if (!IS_WINDOWS)
    return startProgram('/bin/sh', ['-c', args.length > 0 ? `${line} "$@"` : line, 'sh', ...args], options);
  const [name, ...words] = wordsOf(line);
  return startProgram(name, [...words, ...args], options);
}

export function wordsOf(line: string): string[] {
  return (line.match(/(?:"[^"]*"|\S)+/g) ?? ['']).map((word) => word.replaceAll('"', ''));
}

function prepare(name: string, place: Place): { spawner: Spawner; program: string; env: Place['env'] } {
  const node = loadPackage('node:child_process') as Spawner;
  if (!IS_WINDOWS) return { spawner: node, program: name, env: place.env };
  const { spawn, sync } = loadPackage('cross-spawn') as typeof CrossSpawn;
  const program = findProgram(name, place);
  // This keeps a `.cmd` file from taking the programs that it calls from the working directory.
  const env = { ...(place.env ?? environmentVariables()), NoDefaultCurrentDirectoryInExePath: '1' };
  // No file lies below Node's own, so a missing program is reported as on other systems.
  if (program === undefined) return { spawner: node, program: join(NODE_PATH, name), env };
  return { spawner: { spawn, spawnSync: sync }, program, env };
}

/** The file that a program's name stands for on the PATH. A name with a folder is taken as it is. */
export function findProgram(name: string, { cwd = '', env = environmentVariables() }: Place): string | undefined {
  const which = loadPackage('which') as typeof Which;
  const [, path = ''] = Object.entries(env).find(([variable]) => variable.toUpperCase() === 'PATH') ?? [];
  const folders = path.replaceAll('"', '').split(delimiter).filter(isAbsolute);
  // Given a bare name, `which` too would try the working directory first.
  const files = basename(name) !== name ? [resolve(String(cwd), name)] : folders.map((folder) => join(folder, name));
  return files.map((file) => which.sync(file, { nothrow: true })).find((found) => found !== null) ?? undefined;
}
