// The parser for a JavaScript `RegExp`. The running JavaScript checks the syntax first, so the readers in this folder
// need not. docs/patterns.md says what the pattern is matched against, and what is refused.
import { PatternError } from '../../base/errors.js';
import { Cursor } from '../cursor.js';
import type { ParsedTerm, TermOptions } from '../term.js';
import { concat, type Node } from '../tree.js';
import { setOf } from './classes.js';
import type { Context, Mode } from './context.js';
import { LINE_TERMINATORS, readAlternatives } from './items.js';

export function parseRegExp(text: string, options: TermOptions, groupsBefore: number, flags = ''): ParsedTerm {
  if (!options.unicode) throw new PatternError('a RegExp matches characters, and cannot be used for bytes', text, 0);
  const caseless = options.caseless || flags.includes('i');
  const mode: Omit<Mode, 'wholeInput'> = {
    unicodeFlag: flags.includes('v') ? 'v' : flags.includes('u') ? 'u' : '',
    ...groupsOf(text, flags),
    groupsBefore,
    terminator: options.terminator,
    caselessOfWords: options.mayDefineWords ? caseless : undefined,
  };
  const read = (wholeInput: boolean): [Node, Context] => {
    const context: Context = {
      cursor: new Cursor(text),
      mode: { ...mode, wholeInput },
      groupNames: [],
      groupsByName: new Map(),
      flags: { caseless, multiline: flags.includes('m'), dotAll: options.dotAll || flags.includes('s') },
      depth: 0,
      namesTerminator: false,
      namesCr: false,
    };
    return [readAlternatives(context), context];
  };
  const inLine = read(false);
  const spansLines = inLine[1].namesTerminator;
  const [tree, context] = spansLines ? read(true) : inLine;
  const isSticky = flags.includes('y');
  if (isSticky && spansLines) context.cursor.refuse('the flag y on a pattern that spans lines', 0);
  return {
    branches: [{ tree: isSticky ? concat([{ kind: 'verb', verb: 'search-start' }, tree]) : tree, negative: false }],
    groupNames: context.groupNames,
    spansLines,
    namesCr: spansLines || context.namesCr,
    prefersFirst: true,
    wordChars: options.mayDefineWords ? setOf(context, '\\w') : undefined,
    rules: { emptyIterations: 'rejected', lineBreaks: LINE_TERMINATORS },
  };
}

/** How an escape such as `\2` or `\k` is read depends on the groups of the whole pattern. */
function groupsOf(text: string, flags: string): Pick<Mode, 'groupCount' | 'hasNamedGroups'> {
  try {
    const emptyMatch = new RegExp(`|${new RegExp(text, flags).source}`, flags).exec('');
    return { groupCount: (emptyMatch?.length ?? 1) - 1, hasNamedGroups: emptyMatch?.groups !== undefined };
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
    throw new PatternError(error.message.replace(/^.*: /s, ''), text, 0);
  }
}
