// --format and its -begin, -open, -close and -end forms, and --json, --xml, --csv and --cpp, which are preset formats.
//
// `parseFormat` splits a format into text and fields, and `compileFormat` turns those into a function. `FormatSink`
// calls that function for each match, and `FormatFrame` calls those of the other four formats.
import type { Sink } from '../../search/sink.js';
import type { PrintContext, OutputFormat, PrintOptions } from '../context.js';
import { SummarySink } from '../summary-sink.js';
import { loadTextOutput } from '../text/text-output.js';
import { compileFormat, nameField, type FormatOptions } from './compile.js';
import { FormatFrame, type FrameFormats } from './frame.js';
import { COUNTING_FIELDS, entryField, matchField, usesAny } from './match-fields.js';
import { type Item, parseFormat } from './parse.js';
import { type FormatStyle, presetOf } from './presets.js';
import { userFormatOptions } from './replacer.js';
import { FormatSink } from './sink.js';

function formatOptionsOf(options: PrintOptions, style: FormatStyle, formats: readonly Item[][]): FormatOptions {
  const { spec } = options;
  // -T pads numbers, which the built-in styles have no use for.
  const initialTab = spec.initialTab && style.kind === 'format';
  return {
    ...userFormatOptions({ ...options, spec: { ...spec, initialTab } }),
    nameSyntax: presetOf(style).nameSyntax,
    guardsCells: style.kind === 'csv' && !style.raw,
    hasHeading: spec.heading && spec.withFilename && spec.report === 'lines' && usesAny(formats.flat(), '+', options),
  };
}

function sinkMaker(items: readonly Item[], formatOptions: FormatOptions): (context: PrintContext) => Sink {
  if (formatOptions.spec.report === 'lines') {
    const fill = compileFormat(items, formatOptions, matchField);
    return (context) => new FormatSink(context, items, formatOptions, fill);
  }
  const fill = compileFormat(items, formatOptions, entryField);
  return (context) =>
    new SummarySink(context, (source, count) => {
      context.writer.open();
      fill({ output: context.writer, source, ordinal: 1, count });
    });
}

export async function loadFormatOutput(options: PrintOptions, style: FormatStyle): Promise<OutputFormat> {
  const preset = presetOf(style);
  const match = parseFormat(preset.match ?? '', '--format');
  const [begin, open, close, end] = (['begin', 'open', 'close', 'end'] as const).map((place) =>
    parseFormat(preset[place] ?? '', `--format-${place}`),
  );
  const formatOptions = formatOptionsOf(options, style, [open, match]);
  const formats: FrameFormats = {
    begin: compileFormat(begin, formatOptions),
    open: compileFormat(open, formatOptions, nameField),
    close: compileFormat(close, formatOptions, nameField),
    end: compileFormat(end, formatOptions),
  };
  const text = preset.match === undefined ? await loadTextOutput(options) : undefined;
  return {
    createSink: text ? (context) => text.createSink(context) : sinkMaker(match, formatOptions),
    createFrame: (destination) => new FormatFrame(formats, destination, text?.createFrame(destination)),
    joinsParts: text?.joinsParts ?? !usesAny(match, COUNTING_FIELDS, options),
  };
}
