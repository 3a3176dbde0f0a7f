// Runs git so that it runs nothing else. A repository's config may have come from anyone, and can name programs.
import { closeSync, openSync } from 'node:fs';
import { sep } from 'node:path';
import { describeError, errorCode, InputError, OptionError } from '../base/errors.js';
import { fsPath, stringOf } from '../base/os-string.js';
import { runProgram } from '../base/programs.js';

export type GitEnvironment = Readonly<Record<string, string | undefined>>;

const OPTIONS = ['--no-pager', '--no-optional-locks', '--literal-pathspecs'];
const SETTINGS = ['core.fsmonitor=', 'core.hooksPath=/dev/null'];
const VARIABLES = {
  // A partial clone fetches what it lacks. The first of these forbids that; for an older git, the second leaves it no way.
  GIT_NO_LAZY_FETCH: '1',
  GIT_ALLOW_PROTOCOL: '',
  // With this, `git config` would list other settings than the rest of git obeys.
  GIT_CONFIG: undefined,
  GIT_GLOB_PATHSPECS: undefined,
  GIT_ICASE_PATHSPECS: undefined,
};
/** Where a child finds the first descriptor after its standard ones. */
const EXTRA_DESCRIPTOR = '/dev/fd/3';

export class GitProgram {
  readonly #folder: string;
  readonly #environment: GitEnvironment;
  readonly #settings = [...SETTINGS];

  /** `top` is an absolute path in the repository. */
  constructor({ top, environment }: { top: string; environment: GitEnvironment }) {
    this.#folder = top;
    this.#environment = { ...environment, ...VARIABLES };
  }

  /** Must come before any command that may read a file of the work tree. */
  disableFilters(): void {
    const keys = this.ask(['config', '-z', '--name-only', '--get-regexp', '^filter\\..*\\.']) ?? '';
    const filters = new Set(keys.split('\0').map((key) => key.slice(0, key.lastIndexOf('.') + 1)));
    filters.delete('');
    for (const filter of filters) {
      if (filter.includes('=') || !filter.isWellFormed()) {
        throw new InputError(`git is not run, since the settings ${filter}* of ${this.#folder} cannot be turned off`);
      }
      this.#settings.push(`${filter}clean=`, `${filter}smudge=`, `${filter}process=`, `${filter}required=false`);
    }
  }

  /** The id of the object that a revision names, or undefined if there is none. */
  resolve(revision: string): string | undefined {
    if (revision.startsWith('-') || revision.includes('\0')) return undefined;
    const id = this.ask(['rev-parse', '--quiet', '--verify', revision])?.trim();
    return id !== undefined && /^[\da-f]+$/.test(id) ? id : undefined;
  }

  /** What the command prints. Throws an `InputError` with git's message if it fails. */
  run(args: readonly string[]): string {
    const output = this.ask(args);
    if (output === undefined) throw new InputError(`git ${args[0]} has failed in ${this.#folder}`);
    return output;
  }

  /** Like `run`, but undefined for the exit status 1, by which git says no. */
  ask(args: readonly string[]): string | undefined {
    // An argument can only be UTF-8, so any other folder is passed as a descriptor.
    const descriptors = this.#folder.isWellFormed() ? [] : [openSync(fsPath(this.#folder), 'r')];
    const place = ['-C', descriptors.length > 0 ? EXTRA_DESCRIPTOR : this.#folder];
    const settings = this.#settings.flatMap((setting) => ['-c', setting]);
    const { error, status, stdout, stderr } = runProgram('git', [...place, ...OPTIONS, ...settings, ...args], {
      // A PATH that holds `.` would find a program named git in the working directory.
      cwd: sep,
      env: this.#environment,
      stdio: ['ignore', 'pipe', 'pipe', ...descriptors],
      maxBuffer: Infinity,
    });
    descriptors.forEach((descriptor) => closeSync(descriptor));
    if (errorCode(error) === 'ENOENT')
      throw new OptionError('--changed, --rev and sparse checkouts need the program git, which is not installed');
    if (error) throw new InputError(`cannot run git: ${describeError(error)}`);
    if (status === 0) return stringOf(stdout);
    if (status === 1) return undefined;
    const message = stringOf(stderr).trim();
    throw new InputError(`git ${args[0]}: ${message.replace(/^fatal: /, '') || 'it was stopped'}`);
  }
}

export function badRevision(revision: string, repository: string): OptionError {
  return new OptionError(`'${revision}' is not a revision of the git repository ${repository}`);
}
