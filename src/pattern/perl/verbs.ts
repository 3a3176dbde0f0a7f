// Reads backtracking verbs such as `(*SKIP)`, and callouts.
import { alternation, type Node, type Verb } from '../tree.js';
import type { Cursor } from '../cursor.js';

const VERBS = new Map<string, Verb>([
  ['', 'mark'],
  ['MARK', 'mark'],
  ['ACCEPT', 'accept'],
  ['COMMIT', 'commit'],
  ['PRUNE', 'prune'],
  ['SKIP', 'skip'],
  ['THEN', 'then'],
]);

/** Reads a backtracking verb, if one comes next. */
export function readVerb(cursor: Cursor): Node | undefined {
  const start = cursor.index;
  const name = cursor.take(/\(\*(?![a-z)])(\w*)/y)?.[1];
  if (name === undefined) return undefined;
  const [, mark] = cursor.take(/(?::([^)]*))?\)/y) ?? cursor.fail(`malformed verb (*${name}`, start);
  if (name === 'F' || name === 'FAIL') return alternation([]);
  const verb = VERBS.get(name) ?? cursor.fail(`unknown verb (*${name})`, start);
  if (verb === 'mark' && !mark) cursor.fail('(*MARK) needs a name', start);
  // No output shows a mark, so a name matters only where (*SKIP:NAME) looks for a (*MARK:NAME).
  return mark && (verb === 'mark' || verb === 'skip') ? { kind: 'verb', verb, mark } : { kind: 'verb', verb };
}

/** Skips a callout. PCRE2 also ignores callouts when the program supplies no callback. */
export function skipCallout(cursor: Cursor): boolean {
  if (!cursor.eat('(?C')) return false;
  const argument = cursor.take(/(?:\d*|\{(?:[^}]|\}\})*\}|([`'"^%#$])(?:(?!\1).|\1\1)*\1)\)/sy);
  if (!argument || parseInt(argument[0]) > 255) cursor.fail('malformed callout');
  return true;
}
