// -t, -T, --type-add, --type-clear and --type-list.
import { OptionError } from '../../../base/errors.js';
import { findFileType, globsOfType } from '../../../walk/file-types.js';
import type { RipgrepRules } from '../../../walk/spec.js';
import type { TypeChange } from './settings.js';
import { SHARED_TYPES, TYPE_TABLE } from './type-table.js';

/** The globs of each type. */
type Types = Map<string, string[]>;

function addDefinition(types: Types, definition: string): void {
  const invalid = new OptionError('invalid definition (format is type:glob, e.g., html:*.html)');
  const [name, ...rest] = definition.split(':');
  const isInclusion = rest.length === 2 && rest[0] === 'include';
  const isValidName = name !== 'all' && /^[\p{Alphabetic}\p{N}]+$/u.test(name);
  if (!isValidName || !(isInclusion || rest.length === 1) || rest.includes('')) throw invalid;
  const globsOf = (included: string): string[] => {
    const globs = types.get(included);
    if (globs === undefined) throw invalid;
    return globs;
  };
  types.set(name, [...(types.get(name) ?? []), ...(isInclusion ? rest[1].split(',').flatMap(globsOf) : rest)]);
}

/** The types once all changes are made, and the rules that select among them. */
function applyChanges(changes: readonly TypeChange[]): { types: Types; rules: RipgrepRules['types'] } {
  const types: Types = new Map(Object.entries(TYPE_TABLE).map(([name, globs]) => [name, globs.split(' ')]));
  for (const name of SHARED_TYPES.trim().split(/\s+/)) types.set(name, globsOfType(findFileType(name)));
  const selections: { name: string; action: 'include' | 'exclude' }[] = [];
  for (const { action, text } of changes) {
    if (action === 'add') addDefinition(types, text);
    else if (action === 'clear') types.delete(text);
    else selections.push(...(text === 'all' ? [...types.keys()] : [text]).map((name) => ({ name, action })));
  }
  const rules = selections.flatMap(({ name, action }) => {
    const globs = types.get(name);
    if (globs === undefined) throw new OptionError(`unrecognized file type: ${name}`);
    return globs.map((glob) => ({ glob, action }));
  });
  return { types, rules };
}

export function typeRulesOf(changes: readonly TypeChange[]): RipgrepRules['types'] {
  return applyChanges(changes).rules;
}

export function describeTypes(changes: readonly TypeChange[]): string {
  const { types } = applyChanges(changes);
  return [...types.keys()]
    .sort()
    .map((name) => `${name}: ${types.get(name)?.sort().join(', ')}\n`)
    .join('');
}
