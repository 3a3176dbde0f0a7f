// Reads the few settings of git that a search obeys. Where one of them depends on a condition, or on how git was
// called, git itself is asked.
import { basename, dirname, join, resolve } from 'node:path';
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

interface Setting {
  /** Such as `core.excludesfile`: in lower case, and without the subsection. */
  readonly key: string;
  readonly subsection: string;
  readonly value: string;
}

const SECTION = /^\s*\[([\w.-]+)(?:\s+"((?:[^"\\]|\\.)*)")?]/;
const ASSIGNMENT = /^\s*([\w-]+)\s*(?:=(.*)|[#;]|$)/s;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', b: '\b' };

export const SYSTEM_CONFIG = '/etc/gitconfig';
const KEYS = [
  'core.excludesfile',
  'core.ignorecase',
  'core.precomposeunicode',
  'core.sparsecheckout',
  'core.worktree',
  'extensions.objectformat',
  'index.sparse',
] as const;
/** A quoted text; a comment or the end, with the space before it; an escape or other space. */
const VALUE_SYNTAX = /"((?:[^"\\]|\\.)*)"?|\s*(?:[#;].*|$)|(\\.?|\s+)/gs;
/** The variables by which `git -c` and its like hand settings down. */
const INHERITED = /^GIT_CONFIG_(?:PARAMETERS|KEY_\d+)$/;

type Config = ReadonlyMap<(typeof KEYS)[number], string>;

/** The user's own files of git, which need not exist. The stronger config comes last. */
export function userFilesOf(environment: GitEnvironment): { home?: string; configs: string[]; excludes?: string } {
  const home = environment.HOME ?? environment.USERPROFILE;
  const configHome = environment.XDG_CONFIG_HOME || (home && join(home, '.config'));
  const configs = [configHome && join(configHome, 'git/config'), home && join(home, '.gitconfig')];
  return {
    home,
    configs: configs.flatMap((file) => file || []),
    excludes: configHome && join(configHome, 'git/ignore'),
  };
}

/** The settings in force in one repository. */
export function readConfig({ gitFolder, commonFolder }: RepositoryFolders, environment: GitEnvironment): Config {
  const { home, configs } = userFilesOf(environment);
  const inherited = Object.keys(environment).flatMap((name) => (INHERITED.test(name) ? environment[name] : []));
  let needsGit = inherited.some((text) => [...KEYS, 'include'].some((key) => text?.toLowerCase().includes(key)));
  const values = new Map<string, string>();
  const seen = new Set<string>();
  const read = (file: string, isConditional: boolean): void => {
    if (seen.has(`${isConditional} ${file}`)) return;
    seen.add(`${isConditional} ${file}`);
    for (const { key, subsection, value } of settingsOf(readLines(file))) {
      if (key === 'include.path' || key === 'includeif.path') {
        read(resolve(dirname(file), expandHome(value, home)), isConditional || key === 'includeif.path');
      } else if (subsection === '' && KEYS.some((known) => known === key)) {
        if (isConditional) needsGit = true;
        else values.set(key, value);
      }
    }
  };
  const system = isTrue(environment.GIT_CONFIG_NOSYSTEM) ? [] : [environment.GIT_CONFIG_SYSTEM ?? SYSTEM_CONFIG];
  const global = environment.GIT_CONFIG_GLOBAL ?? configs;
  for (const file of [system, global, join(commonFolder, 'config'), join(gitFolder, 'config.worktree')].flat()) {
    read(resolve(file), false);
    seen.clear();
  }
  if (!needsGit) return values as Config;
  // Run from the work tree's top, git also tries `gitdir:` on the path in PWD, which may lead through a link.
  const git = new GitProgram({
    top: dirname(gitFolder),
    environment: { ...environment, GIT_DIR: basename(gitFolder) },
  });
  return new Map([...values, ...askGit(git)]) as Config;
}

/** If git is not installed, or fails, what holds without conditions must do. */
function askGit(git: GitProgram): [key: string, value: string][] {
  try {
    const list = git.run(['config', '-z', '--list']);
    return Array.from(list.matchAll(/([^\n\0]+)(?:\n([^\0]*))?/g), ([, key, value = 'true']) => [key, value]);
  } catch (error) {
    if (error instanceof InputError || error instanceof OptionError) return [];
    throw error;
  }
}

export function expandHome(path: string, home: string | undefined): string {
  return path.replace(/^~(?=\/)/, () => home ?? '~');
}

export function isTrue(text = ''): boolean {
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

/** Resolves quotes and escapes, and drops a comment. */
function valueOf(text: string): string {
  const unescape = (escaped: string): string => escaped.replace(/\\(.?)/gs, (_, code: string) => ESCAPES[code] ?? code);
  return text.replace(VALUE_SYNTAX, (_, quoted?: string, plain?: string) => unescape(quoted ?? plain ?? ''));
}
