// A format is compiled once into a list of steps. The fields that mean the same in every format are handled here.
import { OptionError } from '../../base/errors.js';
import { bytesOf, stringOf } from '../../base/os-string.js';
import { type Source } from '../../input/receiver.js';
import type { PrintOptions } from '../context.js';
import { baseName, memberName, nameOf, nativePath, printable } from '../names.js';
import { join, NOTHING, type Palette, type Highlight } from '../palette.js';
import type { FormatInput } from './inputs.js';
import type { Field, Item } from './parse.js';
import { CONTROL_ESCAPES, quote, startsFormula, type Syntax } from './quoting.js';

export type Step<S extends FormatInput> = (input: S) => void;
/** Text that is always the same, or a step. */
export type Piece<S extends FormatInput> = string | Uint8Array | Step<S>;

/** The options that affect what a field prints. */
export interface FormatOptions extends PrintOptions {
  /** How %h and %H quote a name. */
  readonly nameSyntax: Syntax;
  /** Keep a spreadsheet from taking text for a formula. */
  readonly guardsCells: boolean;
  /** A heading has named the file, so %F and %H do not. */
  readonly hasHeading: boolean;
  readonly newline: string;
  readonly separator: string;
}

/** Compiles the fields that need one kind of input. It returns undefined for any other field. */
export type FieldCompiler<S extends FormatInput> = (field: Field, options: FormatOptions) => Piece<S>[] | undefined;

const HIGHLIGHTS: Readonly<Record<string, (palette: Palette) => Highlight>> = {
  sl: (palette) => palette.selectedLine,
  cx: (palette) => palette.contextLine,
  mt: (palette) => palette.selectedMatch,
  ms: (palette) => palette.selectedMatch,
  mc: (palette) => palette.contextMatch,
  fn: (palette) => palette.fileName,
  ln: (palette) => palette.lineNumber,
  cn: (palette) => palette.columnNumber,
  bn: (palette) => palette.byteOffset,
  se: (palette) => palette.separator,
};

function colorField(name: string | undefined, palette: Palette): Uint8Array {
  if (palette.reset.length === 0 && (!name || Object.hasOwn(HIGHLIGHTS, name))) return NOTHING;
  if (!name) return palette.reset;
  if (Object.hasOwn(HIGHLIGHTS, name)) return HIGHLIGHTS[name](palette).on;
  throw new OptionError(
    `unknown colour in the field '%[${name}]='; the colours are ${Object.keys(HIGHLIGHTS).join(' ')}`,
  );
}

function ordinalText(text: string, isWanted: (ordinal: number) => boolean): Step<FormatInput> {
  const bytes = bytesOf(text);
  return ({ output, ordinal }) => {
    if (isWanted(ordinal)) output.bytes(bytes);
  };
}

const isFirst = (ordinal: number): boolean => ordinal === 1;
const isLater = (ordinal: number): boolean => ordinal > 1;

function generalField({ letter, argument, width }: Field, options: FormatOptions): Piece<FormatInput>[] | undefined {
  const { spec, separator, newline } = options;
  const text = argument ?? '';
  if (',:;|'.includes(letter)) return [ordinalText(letter, isLater)];
  switch (letter) {
    case '%':
      return ['%'];
    case '~':
      return [newline];
    case 'R':
      return spec.breaks ? [newline] : [];
    case 't':
      return ['\t'];
    case 'T':
      return spec.initialTab ? [text, '\t'] : [];
    case 's':
      return [separator];
    case 'S':
      return [ordinalText(text + separator, isLater)];
    case '<':
      return [ordinalText(text, isFirst)];
    case '>':
      return [ordinalText(text, isLater)];
    case 'm':
      return [({ output, ordinal }) => output.number(ordinal, width)];
    case 'U':
      return [String.fromCodePoint(parseInt(text, 16))];
    case '=':
      return [colorField(argument, options.palette)];
    case 'u':
    case '$':
      return [];
    default:
      return undefined;
  }
}

/** A step that renders once for each source. */
function perSource(render: (source: Source) => Uint8Array): Step<FormatInput> {
  let known: Source | undefined;
  let bytes = NOTHING;
  return ({ output, source }) => {
    if (source !== known) bytes = render(source);
    known = source;
    output.bytes(bytes);
  };
}

/** In a C++ comment a newline would end the comment, and a last backslash would carry it on to the next line. */
function commentSafe(name: string): string {
  return printable(name, { toTerminal: true }).replace(/\\$/, '\\x5c');
}

/** A name in the quotes and escapes of a built-in style. */
export function quoteName(name: string, { guardsCells, nameSyntax, spec }: FormatOptions): Uint8Array {
  const guard = guardsCells && startsFormula(name.charCodeAt(0)) ? "'" : '';
  return bytesOf(
    printable(stringOf(Buffer.from(quote(bytesOf(guard + name), nameSyntax))), spec, CONTROL_ESCAPES[nameSyntax]),
  );
}

/** The fields that name the source. */
export function nameField({ letter, argument = '' }: Field, options: FormatOptions): Piece<FormatInput>[] | undefined {
  const { spec, nameSyntax, separator } = options;
  const raw = (name: string): Uint8Array => bytesOf(nameSyntax === 'c' ? commentSafe(name) : printable(name, spec));
  const quoted = (name: string): Uint8Array =>
    nameSyntax === 'plain' ? quote(raw(name), nameSyntax) : quoteName(name, options);
  const xml = (name: string): Uint8Array => quoteName(name, { ...options, guardsCells: false, nameSyntax: 'xml' });
  const labelled = (render: typeof raw): Piece<FormatInput>[] => {
    const step = perSource((source) => {
      const name = options.hasHeading ? memberName(source) : nameOf(source, spec);
      return name === '' ? NOTHING : join(argument, render(name), separator);
    });
    return spec.withFilename ? [step] : [];
  };
  switch (letter) {
    case 'f':
      return [perSource((source) => raw(nameOf(source, spec)))];
    case 'h':
      return [perSource((source) => quoted(nameOf(source, spec)))];
    case 'i':
      return [perSource((source) => xml(nameOf(source, spec)))];
    case 'F':
      return labelled(raw);
    case 'H':
      return labelled(quoted);
    case 'I':
      return labelled(xml);
    case 'a':
      return [perSource(({ path }) => raw(baseName(path)))];
    case 'p':
      return [
        perSource(({ path }) => raw(nativePath(path.slice(0, Math.max(0, path.lastIndexOf('/'))), spec.pathSeparator))),
      ];
    case 'z':
      return [perSource(({ members }) => raw(members.join(':')))];
    case '+': {
      const render = nameSyntax === 'plain' ? raw : quoted;
      return options.hasHeading
        ? [headingStep((path) => join(argument, render(nativePath(path, spec.pathSeparator)), options.newline))]
        : [];
    }
    default:
      return undefined;
  }
}

/** A step that prints once for each source. */
function headingStep(render: (path: string) => Uint8Array): Step<FormatInput> {
  let known: Source | undefined;
  return ({ output, source, ordinal }) => {
    // Under --files a source's output may be discarded, and then its first match is printed again.
    if (source !== known || ordinal === 1) output.bytes(render(source.path));
    known = source;
  };
}

/** Combines the pieces into one step. Adjacent fixed texts are merged, so texts and steps alternate. */
function combine<S extends FormatInput>(pieces: readonly Piece<S>[]): Step<S> {
  const steps: Step<S>[] = [];
  const runs: (string | Uint8Array)[][] = [[]];
  for (const piece of pieces) {
    if (typeof piece === 'function') {
      steps.push(piece);
      runs.push([]);
    } else {
      runs[steps.length].push(piece);
    }
  }
  const texts = runs.map((run) => join(...run));
  return (input) => {
    for (let index = 0; index < texts.length; index++) {
      if (texts[index].length > 0) input.output.bytes(texts[index]);
      if (index < steps.length) steps[index](input);
    }
  };
}

/** Compiles a format. A field that has no value for this kind of input prints its own letter, as in ugrep. */
export function compileFormat<S extends FormatInput>(
  items: readonly Item[],
  base: FormatOptions,
  own?: FieldCompiler<S>,
): Step<S> {
  let options = base;
  const pieces = items.flatMap((item): Piece<S>[] => {
    if (typeof item === 'string') return [item];
    if (item.letter === '$') options = { ...base, separator: item.argument ?? base.separator };
    return own?.(item, options) ?? generalField(item, options) ?? [item.letter];
  });
  return combine(pieces);
}
