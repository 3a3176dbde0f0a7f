import { CR, LF } from '../../base/utf8.js';
import type { Line } from '../../search/sink.js';
import { type PrintContext, type PrintOptions, newlineOf } from '../context.js';
import { At, type Fragment, ifBefore } from '../template/template.js';
import type { Replacer } from '../text/highlighter.js';
import { compileFormat, type FormatOptions } from './compile.js';
import { MatchInput } from './inputs.js';
import { COUNTING_FIELDS, LINE_NUMBER_FIELDS, matchField, usesAny } from './match-fields.js';
import { type Item, parseFormat } from './parse.js';
import { formatTemplate } from './template.js';

const LINE_TEXT_FIELDS = 'OQCJVXY';

interface CrlfFormat {
  readonly items: readonly Item[];
  readonly options: FormatOptions;
}

/** The options for a format that the user wrote, unlike a built-in one. */
export function userFormatOptions(options: PrintOptions): FormatOptions {
  const { spec } = options;
  const separator = spec.separator ?? ':';
  return {
    ...options,
    nameSyntax: 'plain',
    guardsCells: false,
    hasHeading: false,
    newline: newlineOf(spec),
    separator,
  };
}

/** Whether a replacement depends on the matches before it in the source. */
export function countsMatches(options: PrintOptions, format: string): boolean {
  return usesAny(parseFormat(format, '--replace'), COUNTING_FIELDS, options);
}

/** Compiles the format of --replace into a factory for each thread's replacer. Printing and --write both use it. */
export function compileReplacer(options: PrintOptions, format: string): (context: PrintContext) => Replacer {
  const items = parseFormat(format, '--replace');
  const fill = compileFormat(items, userFormatOptions(options), matchField);
  const crlf = forCrlf(items, userFormatOptions(options));
  const fillForCrlf = crlf && compileFormat(crlf.items, crlf.options, matchField);
  return (context) => {
    const crlfFill = context.pattern.namesCr ? undefined : fillForCrlf;
    const input = new ReplacementInput(context);
    return {
      needsLineNumbers: usesAny(items, LINE_NUMBER_FIELDS, options),
      counter: input,
      template: replacementTemplate(context, items, crlfFill && crlf),
      begin: (source) => input.begin(source),
      write(line, match) {
        input.advance(line, match);
        if (crlfFill !== undefined && endsInCrlf(context.kernel.bytes, line)) crlfFill(input);
        else fill(input);
      },
    };
  };
}

/** Leaves the CR of a CR LF out of %O and the other fields for a line, since it stays in the text after the match. */
class ReplacementInput extends MatchInput {
  readonly #context: PrintContext;

  constructor(context: PrintContext) {
    super(context);
    this.#context = context;
  }

  override get linesEnd(): number {
    const { kernel, pattern } = this.#context;
    const end = super.linesEnd;
    const isCrlf = end > this.match.end && kernel.bytes[end - 1] === CR && pattern.terminator === LF;
    return isCrlf && !pattern.namesCr ? end - 1 : end;
  }
}

/** The format with CR LF for each of its line breaks; undefined if it has none. */
function forCrlf(items: readonly Item[], options: FormatOptions): CrlfFormat | undefined {
  const breaksLine = (item: Item): boolean => (typeof item === 'string' ? item.includes('\n') : item.letter === '~');
  if (options.newline !== '\n' || !items.some(breaksLine)) return undefined;
  const converted = items.map((item) => (typeof item === 'string' ? item.replace(/\r?\n/g, '\r\n') : item));
  return { items: converted, options: { ...options, newline: '\r\n' } };
}

function replacementTemplate(context: PrintContext, items: Item[], crlf?: CrlfFormat): Fragment | undefined {
  // A template's line always holds its CR.
  if (usesAny(items, LINE_TEXT_FIELDS, context)) return undefined;
  const { groupNames } = context.pattern.matcher;
  const usual = formatTemplate(items, userFormatOptions(context), groupNames);
  const other = crlf && formatTemplate(crlf.items, crlf.options, groupNames);
  if (usual === undefined || other === undefined) return usual;
  const afterCr = ifBefore(At.lineEnd, At.nextLine, other.parts, usual.parts);
  return { ...usual, parts: [ifBefore(At.contentEnd, At.lineEnd, [afterCr], usual.parts)] };
}

function endsInCrlf(bytes: Uint8Array, { start, end, terminated }: Line): boolean {
  return terminated && end > start && bytes[end - 1] === CR;
}
