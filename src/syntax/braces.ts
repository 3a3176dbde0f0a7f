// Finds the definitions of a language with braces. It follows the brackets of the masked text, and asks the language's
// rules what each `{` opens, and what each finished statement was. Most of a text is the code of functions, and is
// skipped by its brackets alone.
import { CR, LF } from '../base/utf8.js';
import type { Lexer } from './lexer.js';
import { type Definition, endsOf, type Language } from './outline.js';
import { STRING_END, STRING_START } from './regions.js';
import { Statement } from './statement.js';

/**
 * What a `{` opens. The first three are definitions. `members` holds declarations, as a namespace does, and `block`
 * statements. After the end of a `value` or of a list of `names`, its statement goes on.
 */
export type Kind = 'function' | 'type' | 'anonymous' | 'members' | 'block' | 'value' | 'names';

export interface Rule {
  readonly kind: Kind;
  /** Tests a `Statement`'s text. */
  readonly pattern: RegExp;
  /** It holds only among declarations, and not in a function's code or in parentheses. */
  readonly amongMembers: boolean;
}

export interface Grammar {
  readonly lexer: Lexer;
  /** Blanks more of a text's mask. */
  readonly preprocess?: (text: string, mask: Buffer) => void;
  /** A global regex for what stands before the names that no rule can find. It sees the mask before `preprocess`. */
  readonly beforeName?: RegExp;
  /** A global regex. Brackets of code that it has no match in cannot hold a definition. */
  readonly nested: RegExp;
  /** For the statement before a `{`. The first that matches decides; without one it is a `block`. */
  readonly openings: readonly Rule[];
  /** For a whole statement, which may be a definition with no braces of its own. */
  readonly statements?: readonly Rule[];
  /** For a whole statement that defines a name and has no place in the outline, such as a constant. */
  readonly declarations?: readonly Rule[];
  /** Matches the statement before parentheses in which each statement starts with such a name. */
  readonly listsNames?: RegExp;
  /** Matches, in a declaration, the keyword that still holds after the `,` or `}` that ends it. */
  readonly carriedOver?: { readonly ','?: RegExp; readonly '}'?: RegExp };
  /** Whether the statement ends before this token. It is asked at each `,` and `:`, and at the first token of each line. */
  readonly endsBefore?: (statement: Statement, token: string, startsLine: boolean) => boolean;
  /** Matches a finished statement that a later `{` with nothing before it belongs to, as in K&R C. */
  readonly earlyOpening?: RegExp;
}

/** An identifier, in a rule. */
export const WORD = String.raw`[\w$\x80-\xff]+`;

const TOKEN = new RegExp(String.raw`#?${WORD}|::|[-=]>|[=!]==?|<[<=]|>=|&&|\|\||[^]`, 'y');
const TAB = 0x09;
const SPACE = 0x20;
/** Deeper brackets are skipped. That bounds how often a text is searched for the end of the brackets around it. */
const MAX_DEPTH = 100;

interface Bracket {
  readonly opener: string;
  readonly closer: string;
  /** What stands for the two in a statement. */
  readonly token: string;
  /** Finds either of them, or a brace. */
  readonly stop: RegExp;
}

const BRACKETS = new Map<string, Bracket>(
  [
    { opener: '(', closer: ')', token: '()', stop: /[(){}]/g },
    { opener: '[', closer: ']', token: '[]', stop: /[[\]{}]/g },
    { opener: '{', closer: '}', token: '{}', stop: /[{}]/g },
    { opener: STRING_START, closer: STRING_END, token: '"', stop: /[\x01\x02{}]/g },
  ].map((bracket) => [bracket.opener, bracket]),
);

/** `source` is a regex. Its group `name` is the name. Without one, `head` marks the line to show, or the match does. */
export function rule(kind: Kind, source: string, where?: 'among members'): Rule {
  return { kind, pattern: new RegExp(source, 'd'), amongMembers: where !== undefined };
}

export function braceLanguage(grammar: Grammar): Language {
  return {
    lexer: grammar.lexer,
    outline: (text) => new BraceParser(grammar, text).parse().definitions,
    names: (text) => new BraceParser(grammar, text, 'with declarations').parse().names,
  };
}

/** What a rule has matched. Its places are offsets in the source. */
interface Found {
  readonly kind: Kind;
  readonly start: number;
  readonly head: number;
  readonly name?: number;
}

/** What lies between two brackets, or the whole file. */
interface Group {
  readonly closer: string | undefined;
  readonly kind: Kind;
  readonly found?: Found;
  statement: Statement;
  early?: Statement;
}

class BraceParser {
  readonly definitions: Definition[] = [];
  readonly names: number[];
  readonly #grammar: Grammar;
  readonly #text: string;
  readonly #findsDeclarations: boolean;
  readonly #outer: Group[] = [];
  #group: Group = { closer: undefined, kind: 'members', statement: new Statement() };
  /** Where the last match of `Grammar.nested` ends. */
  #nestedAt = 0;

  constructor(grammar: Grammar, text: string, declarations?: 'with declarations') {
    this.#grammar = grammar;
    this.#findsDeclarations = declarations !== undefined;
    const mask = grammar.lexer.regionsOf(text).mask();
    this.names = declarations && grammar.beforeName ? endsOf(grammar.beforeName, mask.toString('latin1')) : [];
    grammar.preprocess?.(text, mask);
    this.#text = mask.toString('latin1');
  }

  parse(): this {
    const text = this.#text;
    let startsLine = false;
    for (let at = 0; at < text.length;) {
      const char = text.charCodeAt(at);
      if (char === SPACE || (char >= TAB && char <= CR)) {
        startsLine ||= char === LF;
        at++;
        continue;
      }
      TOKEN.lastIndex = at;
      TOKEN.test(text);
      at = this.#take(text.slice(at, TOKEN.lastIndex), at, startsLine);
      startsLine = false;
    }
    while (this.#outer.length > 0) this.#close(text.length - 1);
    this.#endStatement();
    return this;
  }

  /** Returns where the next token is to be looked for. */
  #take(token: string, at: number, startsLine: boolean): number {
    const { statement } = this.#group;
    const isSeparator = token === ',' || token === ':';
    if (token === ')' || token === ']' || token === '}' || token === STRING_END) {
      this.#takeCloser(token, at);
    } else if (token === ';') {
      statement.end = at;
      this.#endStatement();
    } else if (token !== ',' || !statement.isEmpty) {
      const mayEnd = (startsLine || isSeparator) && !statement.isEmpty;
      const ends = mayEnd && this.#grammar.endsBefore?.(statement, token, startsLine) === true;
      if (ends) this.#endStatement(token === ',' ? token : undefined);
      const bracket = token.length === 1 ? BRACKETS.get(token) : undefined;
      if (bracket) return this.#open(bracket, at);
      if (!ends || !isSeparator) this.#group.statement.add(token, at);
    }
    return at + token.length;
  }

  /** Braces outrank the other brackets, so one of those that has no partner does no harm beyond its block. */
  #takeCloser(closer: string, at: number): void {
    while (closer === '}' && this.#group.closer !== '}' && this.#outer.length > 0) this.#close(at);
    if (this.#group.closer === closer) this.#close(at);
  }

  /** Returns the offset after the bracket, or after its closer if all between them can be skipped. */
  #open(bracket: Bracket, at: number): number {
    const group = this.#group;
    const { opener, closer, token } = bracket;
    const statement = group.statement.isEmpty ? (group.early ?? group.statement) : group.statement;
    const found = opener === '{' ? this.#match(this.#grammar.openings, statement) : undefined;
    const kind = found?.kind ?? (opener === '{' ? 'block' : this.#listsNames(statement) ? 'names' : 'value');
    group.statement.add(token, at);
    const end = this.#mayDeclare(kind) && this.#outer.length < MAX_DEPTH ? undefined : this.#skip(bracket, kind, at);
    if (end === undefined) {
      this.#outer.push(group);
      this.#group = { closer, kind, found, statement: new Statement() };
      return at + 1;
    }
    this.#finishGroup(kind, found, end);
    return end + 1;
  }

  #listsNames(statement: Statement): boolean {
    return (
      this.#findsDeclarations && this.#outer.length === 0 && this.#grammar.listsNames?.test(statement.text) === true
    );
  }

  #mayDeclare(kind: Kind): boolean {
    return kind === 'members' || kind === 'names' || (kind === 'type' && this.#grammar.statements !== undefined);
  }

  /** The offset of the closer for the bracket at `at`, unless a definition may come before it. */
  #skip({ opener, closer, stop }: Bracket, kind: Kind, at: number): number | undefined {
    const text = this.#text;
    const { nested } = this.#grammar;
    if (this.#nestedAt <= at + 1) {
      nested.lastIndex = at + 1;
      this.#nestedAt = nested.test(text) ? nested.lastIndex : Infinity;
    }
    const isTooDeep = this.#outer.length >= MAX_DEPTH;
    const skipsBraces = isTooDeep || (opener === '{' && kind !== 'type');
    stop.lastIndex = at + 1;
    for (let depth = 1; stop.test(text) && (isTooDeep || stop.lastIndex <= this.#nestedAt);) {
      const char = text[stop.lastIndex - 1];
      if (char === closer) depth--;
      else if (char === opener && (char !== '{' || skipsBraces)) depth++;
      else if (!isTooDeep) return undefined;
      if (depth === 0) return stop.lastIndex - 1;
    }
    return isTooDeep ? text.length - 1 : undefined;
  }

  #close(at: number): void {
    this.#endStatement();
    const { kind, found } = this.#group;
    this.#group = this.#outer.pop() ?? this.#group;
    this.#finishGroup(kind, found, at);
  }

  #finishGroup(kind: Kind, found: Found | undefined, at: number): void {
    this.#group.statement.end = at;
    if (kind === 'value' || kind === 'names') return;
    this.#define(found, at);
    this.#startStatement('}');
    this.#group.early = undefined;
  }

  #endStatement(separator?: ','): void {
    const group = this.#group;
    const { statement } = group;
    if (statement.isEmpty) return;
    const { statements, earlyOpening } = this.#grammar;
    if (statements) this.#define(this.#match(statements, statement), statement.end);
    if (this.#outer.length === 0 && earlyOpening?.test(statement.text)) group.early = statement;
    this.#startStatement(separator);
  }

  /** Takes the name that the statement before it declares, if such names are wanted. */
  #startStatement(separator?: ',' | '}'): void {
    const group = this.#group;
    const { statement } = group;
    group.statement = new Statement();
    if (!this.#findsDeclarations) return;
    const { declarations = [], carriedOver } = this.#grammar;
    const name = group.kind === 'names' ? statement.start : this.#match(declarations, statement)?.name;
    if (name !== undefined) this.names.push(name);
    const keyword = separator && carriedOver?.[separator]?.exec(statement.text)?.[0];
    if (keyword !== undefined) group.statement.add(keyword, statement.end);
  }

  #match(rules: readonly Rule[], statement: Statement): Found | undefined {
    const { text, start } = statement;
    const isAmongMembers = this.#group.kind === 'members' || this.#group.kind === 'type';
    for (const { kind, pattern, amongMembers } of rules) {
      const match = amongMembers && !isAmongMembers ? null : pattern.exec(text);
      if (match === null) continue;
      const groups = match.indices?.groups;
      const name = groups?.name && statement.offsetAt(groups.name[0]);
      return { kind, start, name, head: name ?? statement.offsetAt(groups?.head?.[0] ?? match.index + 1) };
    }
    return undefined;
  }

  #define(found: Found | undefined, end: number): void {
    if (found === undefined) return;
    const { kind, start, head, name } = found;
    if (kind !== 'function' && kind !== 'type' && kind !== 'anonymous') return;
    this.definitions.push({ start, head, end, isAnonymous: kind === 'anonymous' });
    if (name !== undefined) this.names.push(name);
  }
}
