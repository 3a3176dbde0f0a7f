// Reads git's configuration files, with their includes.
import { dirname, join, resolve, sep } from 'node:path';
import { Glob } from '../glob/glob.js';
import { readLines } from './lines.js';

export type GitEnvironment = Readonly<Record<string, string | undefined>>;

/** The two folders of a repository, which are the same except in a linked work tree. */
export interface RepositoryFolders {
  /** The work tree's own files, such as HEAD and the index. */
  readonly gitFolder: string;
  /** The files that all work trees share. */
  readonly commonFolder: string;
}

interface Setting {
  /** Such as `core.excludesfile`: in lower case, and without the subsection. */
  readonly key: string;
  readonly subsection: string;
  readonly value: string;
}

const SECTION = /^\s*\[([\w.-]+)(?:\s+"((?:[^"\\]|\\.)*)")?]/;
const ASSIGNMENT = /^\s*([\w-]+)\s*(?:=(.*)|[#;]|$)/s;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', b: '\b' };

/** The settings in force in one repository, except those in subsections. Keys are in lower case. */
export class GitConfig {
  readonly #values = new Map<string, string>();
  readonly #gitFolder: string;
  readonly #home: string | undefined;
  /** The folder of git's files among the user's XDG configuration. */
  readonly userFolder: string | undefined;

  constructor({ gitFolder, commonFolder }: RepositoryFolders, environment: GitEnvironment) {
    const home = environment.HOME ?? environment.USERPROFILE;
    const configHome = environment.XDG_CONFIG_HOME || (home && join(home, '.config'));
    this.#gitFolder = gitFolder;
    this.#home = home;
    this.userFolder = configHome ? join(configHome, 'git') : undefined;
    const personal = [this.userFolder && join(this.userFolder, 'config'), home && join(home, '.gitconfig')];
    const files = [
      isTrue(environment.GIT_CONFIG_NOSYSTEM) ? undefined : (environment.GIT_CONFIG_SYSTEM ?? '/etc/gitconfig'),
      ...(environment.GIT_CONFIG_GLOBAL === undefined ? personal : [environment.GIT_CONFIG_GLOBAL]),
      join(commonFolder, 'config'),
      join(gitFolder, 'config.worktree'),
    ];
    for (const file of files) if (file) this.#read(resolve(file), new Set());
    for (let i = 0; i < Number(environment.GIT_CONFIG_COUNT); i++) {
      const key = environment[`GIT_CONFIG_KEY_${i}`];
      if (key === undefined) break;
      this.#values.set(key.toLowerCase(), environment[`GIT_CONFIG_VALUE_${i}`] ?? '');
    }
  }

  text(key: string): string | undefined {
    return this.#values.get(key);
  }

  flag(key: string): boolean {
    return isTrue(this.text(key));
  }

  path(key: string): string | undefined {
    const text = this.text(key);
    return text && this.#expandHome(text);
  }

  #read(file: string, seen: Set<string>): void {
    if (seen.has(file)) return;
    seen.add(file);
    for (const { key, subsection, value } of settingsOf(readLines(file))) {
      const isInclude = key === 'include.path' || (key === 'includeif.path' && this.#holds(subsection, file));
      if (isInclude) this.#read(resolve(dirname(file), this.#expandHome(value)), seen);
      else if (subsection === '') this.#values.set(key, value);
    }
  }

  /** Evaluates the condition of an `includeIf` in `file`. */
  #holds(condition: string, file: string): boolean {
    const [, kind, pattern] = /^(gitdir|gitdir\/i|onbranch):(.*)/.exec(condition) ?? [];
    if (kind === undefined) return false;
    const glob = pattern.replace(/\/$/, '/**');
    if (kind === 'onbranch') {
      return matches(`ref: refs/heads/${glob}`, readLines(join(this.#gitFolder, 'HEAD'))[0] ?? '', false);
    }
    const expanded = glob.startsWith('./') ? dirname(file) + glob.slice(1) : this.#expandHome(glob);
    return matches(expanded.startsWith('/') ? expanded : `**/${expanded}`, this.#gitFolder, kind === 'gitdir/i');
  }

  #expandHome(path: string): string {
    return this.#home !== undefined && path.startsWith('~/') ? this.#home + path.slice(1) : path;
  }
}

function isTrue(text = ''): boolean {
  return /^(true|yes|on|-?0*[1-9]\d*)$/i.test(text);
}

function matches(glob: string, path: string, caseless: boolean): boolean {
  return new Glob(glob, { caseless }).matches(path.replaceAll(sep, '/'));
}

function* settingsOf(lines: readonly string[]): Generator<Setting> {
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
