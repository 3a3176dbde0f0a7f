import { join, relative, sep } from 'node:path';
import { withImplied } from '../../options/resolve/implied.js';
import type { Settings } from '../../options/settings.js';
import type { Surroundings } from '../../options/surroundings.js';
import { setOption } from '../../options/table.js';
import { type EditedLine, lineOf, textOf } from './line-editor.js';

export interface QuerySettings extends Settings {
  /** ALT-@ is on. The option --all erases the restrictions, so it is applied to a copy, and can be turned off again. */
  readonly searchesAll?: boolean;
}

/** Everything that decides what is found. */
export interface Query {
  readonly pattern: EditedLine;
  /** Globs as for -g, added to those of the command line. */
  readonly globs: EditedLine;
  /** Without the patterns that were moved to the prompt. */
  readonly settings: QuerySettings;
}

/**
 * The query at start-up. Patterns of -e move to the prompt, and implied options are set so that keys can turn them off.
 */
export function firstQuery(given: Settings, surroundings: Surroundings): Query {
  const [first, ...others] = given.clauses;
  const typed = first.filter(({ role }) => role === 'match').map(({ text }) => text);
  const { heading, lineNumber, initialTab } = withImplied(given, surroundings);
  const namesNothing = given.paths.length + given.pathLists.length === 0;
  const readsInput = namesNothing && surroundings.prefersInput && given.directories !== 'recurse';
  const settings: Settings = {
    ...given,
    clauses: [first.filter(({ role }) => role !== 'match'), ...others],
    heading,
    lineNumber,
    initialTab,
    paths: readsInput ? ['-'] : given.paths,
    directories: namesNothing && !readsInput ? 'recurse' : given.directories,
    // Sorting keeps the order stable between keys, and without --tree a selected row holds a whole path.
    sort: given.sort ?? { key: 'name', reversed: false },
    tree: given.tree ?? false,
    quiet: false,
  };
  const separator = given.keepCase || (given.syntax === 'ere' && !given.boolean) ? '|' : '\n';
  return { pattern: lineOf(typed.join(separator)), globs: lineOf(''), settings };
}

export function isSameSearch(a: Query, b: Query): boolean {
  return a.settings === b.settings && textOf(a.pattern) === textOf(b.pattern) && textOf(a.globs) === textOf(b.globs);
}

/** The settings of the command that would print the query's results. */
export function settingsOf({ pattern, globs, settings }: Query): Settings {
  const text = textOf(pattern);
  const hasOthers = settings.patternFiles.length > 0 || settings.clauses.flat().some(({ role }) => role !== 'negative');
  const whole = { ...settings, globs: [...settings.globs], pattern: text === '' && hasOthers ? undefined : text };
  if (settings.searchesAll) setOption(whole, 'all', true);
  if (textOf(globs) !== '') setOption(whole, 'glob', textOf(globs));
  return whole;
}

function within(query: Query, path: string): Query {
  const paths = [path === '-' ? './-' : path];
  return { ...query, settings: { ...query.settings, paths, pathLists: [] } };
}

/**
 * The query one directory closer to `file`, or for the file itself; undefined if it already searches only that file.
 */
export function narrowed(query: Query, file: string): Query | undefined {
  const { paths } = query.settings;
  for (const root of paths.length === 0 ? ['.'] : paths) {
    const [step] = relative(root, file).split(sep);
    if (step === '' && paths.length === 1) return undefined;
    if (step !== '..') return within(query, join(root, step));
  }
  return within(query, file);
}

/** The query for the parent directory; undefined for several paths, standard input or the root. */
export function widened(query: Query): Query | undefined {
  const [root = '.', ...others] = query.settings.paths;
  const above = join(root, '..');
  return others.length > 0 || root === '-' || above === root ? undefined : within(query, above);
}
