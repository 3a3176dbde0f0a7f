// --format and its -begin, -open, -close and -end forms, and --json, --xml, --csv and --cpp, which are preset formats.
//
// `parseFormat` splits a format into text and fields, and `compileFormat` turns those into the pieces of a template.
// `FormatSink` prints that for each match, and `formatFraming` fills in the other four formats.
import type { Sink } from '../../search/sink.js';
import { NO_SOURCE, type OutputFormat, type PrintContext, type PrintOptions } from '../context.js';
import type { Framing } from '../destination.js';
import type { FormatStrings, Style } from '../spec.js';
import { SummarySink } from '../summary-sink.js';
import type { Piece } from '../template/template.js';
import { loadTextOutput } from '../text/text-output.js';
import { compileFormat, fillIn, type FormatOptions, nameField, userFormatOptions } from './compile.js';
import { COUNTING_FIELDS, entryField, matchFields, usesAny } from './match-fields.js';
import { type Item, parseFormat } from './parse.js';
import type { Syntax } from './quoting.js';
import { FormatSink } from './sink.js';

type FormatStyle = Extract<Style, { kind: 'json' | 'xml' | 'cpp' | 'csv' | 'format' }>;

/** A built-in style is a set of formats, and the way in which it quotes names. */
interface Preset extends FormatStrings {
  readonly nameSyntax: Syntax;
}

const OPEN_JSON_ENTRY =
  '%u%,\n      { %[, ]$%["place": ]P%["function": ]E%["line": ]N%["column": ]K%["offset": ]B"match": %J';

const PRESETS: Readonly<Record<Exclude<FormatStyle['kind'], 'format'>, Preset>> = {
  json: {
    nameSyntax: 'json',
    begin: '[',
    open: '%,\n  {\n    %[,\n    ]$%["file": ]H"matches": [',
    match: `${OPEN_JSON_ENTRY} }`,
    close: '\n    ]\n  }',
    end: '\n]\n',
  },
  xml: {
    nameSyntax: 'xml',
    begin: '<grep>\n',
    open: '  <file%["]$%[ name="]H>\n',
    match: '    <match%["]$%[ place="]P%[ function="]E%[ line="]N%[ column="]K%[ offset="]B>%X</match>\n%u',
    close: '  </file>\n',
    end: '</grep>\n',
  },
  csv: { nameSyntax: 'csv', open: '%+', match: '%[,]$%H%P%E%N%K%B%V\n%u' },
  cpp: {
    nameSyntax: 'c',
    begin:
      'const struct grep {\n  const char *file;\n  size_t line;\n  size_t column;\n  size_t offset;\n' +
      '  const char *match;\n} matches[] = {\n',
    open: '  // %f\n',
    match: '  { %h, %n, %k, %b, %C },\n%u',
    close: '  \n',
    end: '  { NULL, 0, 0, 0, NULL }\n};\n',
  },
};

async function loadSinkMaker(items: readonly Item[], options: FormatOptions): Promise<(context: PrintContext) => Sink> {
  const { spec, select } = options;
  // Even where it is not used, this refuses a bad colour before anything is searched.
  const entry = compileFormat(items, options, entryField);
  if (spec.report !== 'lines') {
    return (context) =>
      new SummarySink(context, (source, count) => {
        context.writer.open();
        context.writer.text(fillIn(entry, source, 1, count));
      });
  }
  const rowOf = (context: PrintContext, format: readonly Item[]): Piece =>
    compileFormat(format, options, matchFields(context));
  const hasContext = select.before + select.after > 0 || spec.functions === 'all';
  if (spec.style.kind !== 'json' || !hasContext)
    return (context) => new FormatSink(context, items, rowOf(context, items));
  const { JsonContextSink } = await import('./json-context.js');
  const openEntry = parseFormat(OPEN_JSON_ENTRY, '--json');
  return (context) => new JsonContextSink(context, openEntry, rowOf(context, openEntry));
}

/** `inner` is the framing of the text output, which is used when --format itself is not given. */
function formatFraming(formats: Record<'begin' | 'open' | 'close' | 'end', Piece>, inner: Framing = {}): Framing {
  let source = NO_SOURCE;
  let opened = 0;
  const filled = (format: Piece): string => fillIn(format, source, opened);
  const closing = (): string => (opened > 0 ? filled(formats.close) : '');
  return {
    start: () => filled(formats.begin),
    open(next, hasOutput) {
      const before = closing();
      source = next;
      opened++;
      return before + filled(formats.open) + (inner.open?.(next, hasOutput) ?? '');
    },
    finish: (totals, hasOutput) => closing() + (inner.finish?.(totals, hasOutput) ?? '') + filled(formats.end),
  };
}

export async function loadFormatOutput(printOptions: PrintOptions, style: FormatStyle): Promise<OutputFormat> {
  const { spec } = printOptions;
  const preset: Preset = style.kind === 'format' ? { ...style.strings, nameSyntax: 'plain' } : PRESETS[style.kind];
  const match = parseFormat(preset.match ?? '', '--format');
  const [begin, open, close, end] = (['begin', 'open', 'close', 'end'] as const).map((place) =>
    parseFormat(preset[place] ?? '', `--format-${place}`),
  );
  // -T pads numbers, which the built-in styles have no use for.
  const initialTab = spec.initialTab && style.kind === 'format';
  const options: FormatOptions = {
    ...userFormatOptions({ ...printOptions, spec: { ...spec, initialTab } }),
    nameSyntax: preset.nameSyntax,
    guardsCells: style.kind === 'csv' && !style.raw,
    hasHeading:
      spec.heading && spec.withFilename && spec.report === 'lines' && usesAny([...open, ...match], '+', { spec }),
  };
  const formats = {
    begin: compileFormat(begin, options),
    open: compileFormat(open, options, nameField),
    close: compileFormat(close, options, nameField),
    end: compileFormat(end, options),
  };
  const text = preset.match === undefined ? await loadTextOutput(printOptions) : undefined;
  return {
    createSink: text ? (context) => text.createSink(context) : await loadSinkMaker(match, options),
    createFraming: () => formatFraming(formats, text?.createFraming()),
    joinsParts: text?.joinsParts ?? !usesAny(match, COUNTING_FIELDS, options),
  };
}
