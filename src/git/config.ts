// Reads the few settings of git that a search obeys. Where one of them depends on a condition, or on how git was
// called, git itself is asked.
import { dirname, join, resolve } from 'node:path';
import { InputError, OptionError } from '../base/errors.js';
import { type GitEnvironment, GitProgram } from './git-program.js';
import { readLines } from './lines.js';

/** The two folders of a repository, which are the same except in a linked work tree. */
export interface RepositoryFolders {
  /** The work tree's own files, such as HEAD and the index. */
  readonly gitFolder: string;
  /** The files that all work trees share. */
  readonly commonFolder: string;
}

export interface Setting {
  /** Such as `core.excludesfile`: in lower case, and without the subsection. */
  readonly key: string;
  readonly subsection: string;
  readonly value: string;
}

const SECTION = /^\s*\[([\w.-]+)(?:\s+"((?:[^"\\]|\\.)*)")?]/;
const ASSIGNMENT = /^\s*([\w-]+)\s*(?:=(.*)|[#;]|$)/s;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', b: '\b' };

const KEYS = [
  'core.excludesfile',
  'core.ignorecase',
  'core.precomposeunicode',
  'core.sparsecheckout',
  'core.worktree',
  'extensions.objectformat',
  'index.sparse',
] as const;
type Key = (typeof KEYS)[number];
/** The variables by which `git -c` and its like hand settings down. */
const INHERITED = /^GIT_CONFIG_(?:PARAMETERS|KEY_\d+)$/;

/** The settings in force in one repository. */
export class GitConfig {
  /** The folder of git's files among the user's XDG configuration. */
  readonly userFolder: string | undefined;
  readonly #values = new Map<string, string>();
  readonly #home: string | undefined;
  #needsGit: boolean;

  constructor({ gitFolder, commonFolder }: RepositoryFolders, environment: GitEnvironment) {
    const home = environment.HOME ?? environment.USERPROFILE;
    const configHome = environment.XDG_CONFIG_HOME || (home && join(home, '.config'));
    this.#home = home;
    this.userFolder = configHome ? join(configHome, 'git') : undefined;
    const inherited = Object.keys(environment).flatMap((name) => (INHERITED.test(name) ? environment[name] : []));
    this.#needsGit = inherited.some((text) => [...KEYS, 'include'].some((key) => text?.toLowerCase().includes(key)));
    const personal = [this.userFolder && join(this.userFolder, 'config'), home && join(home, '.gitconfig')];
    const files = [
      isTrue(environment.GIT_CONFIG_NOSYSTEM) ? undefined : (environment.GIT_CONFIG_SYSTEM ?? '/etc/gitconfig'),
      ...(environment.GIT_CONFIG_GLOBAL === undefined ? personal : [environment.GIT_CONFIG_GLOBAL]),
      join(commonFolder, 'config'),
      join(gitFolder, 'config.worktree'),
    ];
    for (const file of files) if (file) this.#read(resolve(file), new Set(), false);
    if (this.#needsGit) this.#askGit(new GitProgram(gitFolder, { ...environment, GIT_DIR: '.' }));
  }

  text(key: Key): string | undefined {
    return this.#values.get(key);
  }

  flag(key: Key): boolean {
    return isTrue(this.text(key));
  }

  path(key: Key): string | undefined {
    const text = this.text(key);
    return text && this.#expandHome(text);
  }

  #read(file: string, seen: Set<string>, isConditional: boolean): void {
    const visit = `${isConditional} ${file}`;
    if (seen.has(visit)) return;
    seen.add(visit);
    for (const { key, subsection, value } of settingsOf(readLines(file))) {
      if (key === 'include.path' || key === 'includeif.path') {
        const included = resolve(dirname(file), this.#expandHome(value));
        this.#read(included, seen, isConditional || key === 'includeif.path');
      } else if (subsection === '' && KEYS.includes(key as Key)) {
        if (isConditional) this.#needsGit = true;
        else this.#values.set(key, value);
      }
    }
  }

  /** If git is not installed, or fails, what holds without conditions must do. */
  #askGit(git: GitProgram): void {
    try {
      for (const setting of git.run(['config', '-z', '--list']).split('\0')) {
        const [key, ...lines] = setting.split('\n');
        this.#values.set(key, lines.length === 0 ? 'true' : lines.join('\n'));
      }
    } catch (error) {
      if (!(error instanceof InputError || error instanceof OptionError)) throw error;
    }
  }

  #expandHome(path: string): string {
    return this.#home !== undefined && path.startsWith('~/') ? this.#home + path.slice(1) : path;
  }
}

function isTrue(text = ''): boolean {
  return /^(true|yes|on|-?0*[1-9]\d*)$/i.test(text);
}

export function* settingsOf(lines: readonly string[]): Generator<Setting> {
  let section = '';
  let subsection = '';
  for (let at = 0; at < lines.length; at++) {
    const header = SECTION.exec(lines[at]);
    if (header) [section, subsection] = [header[1], (header[2] ?? '').replace(/\\(.)/g, '$1')];
    const assignment = ASSIGNMENT.exec(lines[at].slice(header?.[0].length));
    if (!assignment) continue;
    // A name without a value means true.
    let text = assignment[2] ?? 'true';
    while (/(?<!\\)(\\\\)*\\$/.test(lines[at]) && at + 1 < lines.length) text = text.slice(0, -1) + lines[++at];
    yield { key: `${section}.${assignment[1]}`.toLowerCase(), subsection, value: valueOf(text.trimStart()) };
  }
}

/** Resolves quotes and escapes, and drops a comment with the space before it. */
function valueOf(text: string): string {
  let value = '';
  let kept = 0;
  let isQuoted = false;
  for (let at = 0; at < text.length && (isQuoted || !'#;'.includes(text[at])); at++) {
    const character = text[at];
    if (character === '"') isQuoted = !isQuoted;
    else value += character === '\\' ? (ESCAPES[text[++at]] ?? text.charAt(at)) : character;
    if (isQuoted || character.trim() !== '') kept = value.length;
  }
  return value.slice(0, kept);
}
