// Finds the definitions of a language with braces. It follows the brackets of the masked text, and asks the language's
// rules what each `{` opens, and what each finished statement was. The kernel skips the brackets that hold no
// wanted line or no definition, and that is most of a text.
import { rangeAfter } from '../base/bisect.js';
import { LF } from '../base/utf8.js';
import type { Lexer } from './lexer.js';
import type { Definition, Language } from './outline.js';
import { type Code, type Ranges, STRING_END, STRING_START } from './regions.js';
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
  readonly preprocess?: (code: Code) => void;
  /** Global regexes for what stands before the names that no rule can find. They see the source, and start in code. */
  readonly beforeNames?: readonly RegExp[];
  /** Brackets of code that it has no match in cannot hold a definition. */
  readonly nested: RegExp;
  /** For the statement before a `{`. The first that matches decides; without one it is a `block`. */
  readonly openings: readonly Rule[];
  /** For a whole statement, which may be a definition with no braces of its own. */
  readonly statements?: readonly Rule[];
  /** For a whole statement that defines a name and has no place in the outline, such as a constant. */
  readonly declarations?: readonly Rule[];
  /** Matches a statement and the source from its next bracket on, if each statement in that bracket declares a name. */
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
const LOOK_AHEAD = 1000;

const CLOSERS = new Map(['()', '[]', '{}', STRING_START + STRING_END].map(([opener, closer]) => [opener, closer]));

/** In a list of `names`, one may follow a key or `...`. */
const LISTED_NAME = [rule('value', String.raw`^(?: \S+ :| \. \. \.)? (?<name>${WORD})(?= [^:]|$)`)];

/** `source` is a regex. Its group `name` is the name. Without one, `head` marks the line to show, or the match does. */
export function rule(kind: Kind, source: string, where?: 'among members'): Rule {
  // Each group captures the rest of the text, whose length tells where it starts. The flag `d` takes much longer.
  const pattern = new RegExp(source.replace(/\(\?<(?:name|head)>/g, '(?=$&.*))(?:'));
  return { kind, pattern, amongMembers: where !== undefined };
}

/** For a language in which one declaration may list several names. `keyword` starts what holds for them all. */
export function listingNames(keyword: RegExp): Required<Pick<Grammar, 'carriedOver' | 'endsBefore'>> {
  return {
    carriedOver: { ',': keyword },
    endsBefore: (statement, token) => token === ',' && keyword.test(statement.text) && !statement.isInAngles,
  };
}

export function braceLanguage(grammar: Grammar): Language {
  const parse = (code: Code, wanted?: Ranges): BraceParser =>
    code.withMask(grammar.lexer, () => new BraceParser(grammar, code, wanted).parse());
  return {
    lexer: grammar.lexer,
    outline: (code, wanted) => parse(code, wanted).definitions,
    names: (code) => parse(code).names,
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
  readonly names: number[] = [];
  readonly #grammar: Grammar;
  readonly #code: Code;
  readonly #wanted: Ranges;
  readonly #findsDeclarations: boolean;
  readonly #outer: Group[] = [];
  #group: Group = { closer: undefined, kind: 'members', statement: new Statement() };

  /** Without `wanted` lines, it is the names of the whole source that are wanted. */
  constructor(grammar: Grammar, code: Code, wanted: Ranges | undefined) {
    this.#grammar = grammar;
    this.#code = code;
    this.#wanted = wanted ?? [0, code.text.length];
    this.#findsDeclarations = wanted === undefined;
    for (const pattern of this.#findsDeclarations ? (grammar.beforeNames ?? []) : []) {
      for (const { 0: before, index } of code.text.matchAll(pattern)) {
        if (!code.isMasked(index)) this.names.push(index + before.length);
      }
    }
    grammar.preprocess?.(code);
  }

  parse(): this {
    const { bytes } = this.#code;
    let startsLine = false;
    for (let at = 0; at < bytes.length;) {
      const byte = bytes[at];
      // A line's end may be followed by a long comment.
      if (byte === LF) at = this.#code.skipBlanks(at);
      else if (byte >= TAB && byte <= SPACE) at++;
      else at = this.#take(this.#tokenAt(at), at, startsLine);
      startsLine = byte === LF;
    }
    while (this.#outer.length > 0) this.#close(bytes.length - 1);
    this.#endStatement();
    return this;
  }

  /** It is read from the source, and stops short of what is masked. */
  #tokenAt(at: number): string {
    const code = this.#code;
    TOKEN.lastIndex = at;
    TOKEN.test(code.text);
    let end = TOKEN.lastIndex;
    while (end > at + 1 && code.isMasked(end - 1)) end--;
    return end > at + 1 && !code.isMasked(at) ? code.text.slice(at, end) : String.fromCharCode(code.bytes[at]);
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
      const closer = token.length === 1 ? CLOSERS.get(token) : undefined;
      if (closer) return this.#open(token, closer, at);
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
  #open(opener: string, closer: string, at: number): number {
    const group = this.#group;
    const statement = group.statement.isEmpty ? (group.early ?? group.statement) : group.statement;
    const found = opener === '{' ? this.#match(this.#grammar.openings, statement) : undefined;
    const kind = this.#listsNames(statement, at) ? 'names' : (found?.kind ?? (opener === '{' ? 'block' : 'value'));
    group.statement.add(opener === STRING_START ? '"' : opener + closer, at);
    const end = this.#skip(closer, kind, at);
    if (end === undefined) {
      this.#outer.push(group);
      this.#group = { closer, kind, found, statement: new Statement() };
      return at + 1;
    }
    this.#finishGroup(kind, found, end);
    return end + 1;
  }

  #listsNames(statement: Statement, at: number): boolean {
    if (this.#group.kind === 'names') return statement.text.endsWith(' :');
    if (!this.#findsDeclarations || this.#outer.length > 0) return false;
    return this.#grammar.listsNames?.test(statement.text + this.#code.text.slice(at, at + LOOK_AHEAD)) === true;
  }

  /** The offset of the closer for the bracket at `at`, unless a wanted definition may come before it. */
  #skip(closer: string, kind: Kind, at: number): number | undefined {
    const code = this.#code;
    if (this.#outer.length >= MAX_DEPTH) return Math.min(code.findCloser(at, closer, true), code.text.length - 1);
    const end = code.findCloser(at, closer, closer === '}');
    if (end === code.text.length) return undefined;
    if ((this.#wanted.at(rangeAfter(this.#wanted, at)) ?? Infinity) > end) return end;
    if (kind === 'members' || kind === 'names' || (kind === 'type' && this.#grammar.statements)) return undefined;
    const inside = code.slice(at + 1, end);
    return this.#grammar.nested.test(inside) || (kind === 'type' && inside.includes('{')) ? undefined : end;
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
    const name = this.#match(group.kind === 'names' ? LISTED_NAME : declarations, statement)?.name;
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
      const { name, head } = match.groups ?? {};
      const offset = statement.offsetAt(name || head ? text.length - (name || head).length : match.index + 1);
      return { kind, start, head: offset, name: name ? offset : undefined };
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
