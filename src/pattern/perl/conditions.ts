import { EMPTY, lookahead, type Condition, type Node } from '../tree.js';
import type { Context } from './context.js';
import { skipCallout } from './verbs.js';

/** The release of PCRE2 whose language this is, for `(?(VERSION>=10.4)...)`. */
const VERSION = 10.42;
const NEVER: Condition = { kind: 'never' };
const ALWAYS: Condition = { kind: 'matches', look: lookahead(EMPTY) };

/** Reads the condition of a conditional group, with its parentheses. */
export function readCondition(context: Context, readGroup: () => Node): Condition {
  const { cursor, groups } = context;
  if (cursor.peek(/\([?*]/y)) return readLookCondition(context, readGroup);
  cursor.expect('(');
  if (cursor.eat('DEFINE)')) return NEVER;
  const [, atLeast, version] = cursor.take(/VERSION(>?)=(\d+(?:\.\d\d?)?)\)/y) ?? [];
  if (version) return (atLeast ? VERSION >= Number(version) : VERSION === Number(version)) ? ALWAYS : NEVER;
  const number = cursor.take(/([+-]?\d+)\)/y)?.[1];
  if (number) return { kind: 'captured', groups: [groups.numbered(number)] };
  if (cursor.eat('R&')) return { kind: 'recursing', groups: groups.named(groups.readName(')')) };
  const quoted = groups.readDelimitedName('<>', "''");
  if (quoted) cursor.expect(')');
  const name = quoted ?? groups.readName(')');
  if (quoted || !/^R\d*$/.test(name) || groups.hasName(name)) return { kind: 'captured', groups: groups.named(name) };
  return { kind: 'recursing', groups: /^R0*$/.test(name) ? [] : [groups.numbered(name.slice(1))] };
}

function readLookCondition({ cursor }: Context, readGroup: () => Node): Condition {
  skipCallout(cursor);
  while (cursor.take(/\(\?#[^)]*\)/y));
  const start = cursor.index;
  const opensLook = cursor.peek(/\((\?<?[=!]|\*([pn]l[ab]|(posi|nega)tive_look(ahead|behind)):)/y);
  return opensLook ? { kind: 'matches', look: readGroup() } : cursor.fail('a lookaround is expected here', start);
}
