// Finds the definitions of a language with braces. It follows the brackets of the masked text, and asks the language's
// rules what each `{` opens, and what each finished statement was.
import { STRING_END, STRING_START } from './mask.js';
import type { Definition, Parser, SourceText } from './outline.js';
import { Statement } from './statement.js';

/**
 * What a `{` opens. The first three are definitions. `members` holds declarations, as a namespace does, and `block`
 * statements. After the `}` of a `value`, its statement goes on.
 */
export type Kind = 'function' | 'type' | 'anonymous' | 'members' | 'block' | 'value';

export interface Rule {
  readonly kind: Kind;
  /** Tests a `Statement`'s text. */
  readonly pattern: RegExp;
  /** It holds only among declarations, and not in a function's code or in parentheses. */
  readonly amongMembers: boolean;
}

export interface Grammar {
  readonly mask: (text: string) => string;
  /** For the statement before a `{`. The first that matches decides; without one it is a `block`. */
  readonly openings: readonly Rule[];
  /** For a whole statement, which may be a definition with no braces of its own. */
  readonly statements?: readonly Rule[];
  /** Whether the statement ends before this token. It is asked at each `,` and `:`, and at the first token of each line. */
  readonly endsBefore?: (statement: Statement, token: string, startsLine: boolean) => boolean;
  /** Matches a finished statement that a later `{` with nothing before it belongs to, as in K&R C. */
  readonly earlyOpening?: RegExp;
}

/** An identifier, in a rule. */
export const WORD = String.raw`[\w$\x80-\xff]+`;

const TOKEN = new RegExp(String.raw`${WORD}|::|[-=]>|[=!]==?|<[<=]|>=|&&|\|\||[^ \t\r\f\v]`, 'g');
const CLOSERS: Readonly<Record<string, string | undefined>> = {
  '(': ')',
  '[': ']',
  '{': '}',
  [STRING_START]: STRING_END,
};

/** `source` is a regex, whose group `name` marks the line to show if the match starts on another. */
export function rule(kind: Kind, source: string, where?: 'among members'): Rule {
  return { kind, pattern: new RegExp(source, 'd'), amongMembers: where !== undefined };
}

/** What lies between two brackets, or the whole file. */
interface Group {
  readonly closer: string | undefined;
  readonly kind: Kind;
  /** The offsets at which its statement starts and is named. */
  readonly start: number;
  readonly name: number;
  statement: Statement;
  early?: Statement;
}

export function braceParser(grammar: Grammar): Parser {
  return (source) => new BraceParser(grammar, source).parse();
}

class BraceParser {
  readonly #grammar: Grammar;
  readonly #source: SourceText;
  readonly #definitions: Definition[] = [];
  readonly #outer: Group[] = [];
  #group: Group = { closer: undefined, kind: 'members', start: 0, name: 0, statement: new Statement() };

  constructor(grammar: Grammar, source: SourceText) {
    this.#grammar = grammar;
    this.#source = source;
  }

  parse(): Definition[] {
    const text = this.#grammar.mask(this.#source.text);
    let startsLine = false;
    for (const { 0: token, index } of text.matchAll(TOKEN)) {
      if (token !== '\n') this.#take(token, index, startsLine);
      startsLine = token === '\n';
    }
    while (this.#outer.length > 0) this.#close(text.length - 1);
    this.#endStatement();
    return this.#definitions;
  }

  #take(token: string, at: number, startsLine: boolean): void {
    if (token === ')' || token === ']' || token === '}' || token === STRING_END) return this.#takeCloser(token, at);
    const { statement } = this.#group;
    if (token === ';') statement.end = at;
    if (token === ',' && statement.isEmpty) return;
    const isSeparator = token === ',' || token === ':';
    const mayEnd = (startsLine || isSeparator) && !statement.isEmpty;
    if (token === ';' || (mayEnd && this.#grammar.endsBefore?.(statement, token, startsLine))) {
      this.#endStatement();
      if (token === ';' || isSeparator) return;
    }
    if (token.length === 1 && CLOSERS[token] !== undefined) this.#open(token, at);
    else this.#group.statement.add(token, at);
  }

  /** Braces outrank the other brackets, so one of those that has no partner does no harm beyond its block. */
  #takeCloser(closer: string, at: number): void {
    while (closer === '}' && this.#group.closer !== '}' && this.#outer.length > 0) this.#close(at);
    if (this.#group.closer === closer) this.#close(at);
  }

  #open(bracket: string, at: number): void {
    const group = this.#group;
    const closer = CLOSERS[bracket];
    const statement = group.statement.isEmpty ? (group.early ?? group.statement) : group.statement;
    const found = bracket === '{' ? this.#match(this.#grammar.openings, statement) : undefined;
    const kind = found?.kind ?? (bracket === '{' ? 'block' : 'value');
    this.#outer.push(group);
    this.#group = { closer, kind, start: statement.start, name: found?.name ?? at, statement: new Statement() };
    group.statement.add(bracket === STRING_START ? '"' : `${bracket}${closer}`, at);
  }

  #close(at: number): void {
    this.#endStatement();
    const { kind, start, name } = this.#group;
    const outer = (this.#group = this.#outer.pop() ?? this.#group);
    outer.statement.end = at;
    if (kind === 'value') return;
    this.#define(kind, start, name, at);
    outer.statement = new Statement();
    outer.early = undefined;
  }

  #endStatement(): void {
    const group = this.#group;
    const { statement } = group;
    if (statement.isEmpty) return;
    const { statements, earlyOpening } = this.#grammar;
    const found = statements && this.#match(statements, statement);
    if (found) this.#define(found.kind, statement.start, found.name, statement.end);
    if (this.#outer.length === 0 && earlyOpening?.test(statement.text)) group.early = statement;
    group.statement = new Statement();
  }

  #match(rules: readonly Rule[], statement: Statement): { kind: Kind; name: number } | undefined {
    const { text } = statement;
    const isAmongMembers = this.#group.kind === 'members' || this.#group.kind === 'type';
    for (const { kind, pattern, amongMembers } of rules) {
      const name = amongMembers && !isAmongMembers ? undefined : statement.find(pattern, text);
      if (name !== undefined) return { kind, name };
    }
    return undefined;
  }

  #define(kind: Kind, start: number, name: number, end: number): void {
    if (kind !== 'function' && kind !== 'type' && kind !== 'anonymous') return;
    const [first, line, last] = [start, name, end].map((offset) => this.#source.lineAt(offset));
    this.#definitions.push({ first, line, last, isAnonymous: kind === 'anonymous' });
  }
}
