import type { Sink } from '../../search/sink.js';
import type { PrintContext, OutputFormat, PrintOptions } from '../context.js';
import { SummarySink } from '../summary-sink.js';
import { loadTextLayout } from '../text/layout.js';
import { compileFormat, nameField, type FormatOptions } from './compile.js';
import { FormatFrame, type Surround } from './frame.js';
import { entryField, matchField, usesAny } from './match-fields.js';
import { type Item, parseFormat } from './parse.js';
import { type FormatStyle, presetOf } from './presets.js';
import { userFormatOptions } from './replacer.js';
import { FormatSink } from './sink.js';

function settingOf(look: PrintOptions, style: FormatStyle, formats: readonly Item[][]): FormatOptions {
  const { spec } = look;
  // -T pads numbers, which the built-in styles have no use for.
  const initialTab = spec.initialTab && style.kind === 'format';
  return {
    ...userFormatOptions({ ...look, spec: { ...spec, initialTab } }),
    nameSyntax: presetOf(style).nameSyntax,
    guardsCells: style.kind === 'csv' && !style.raw,
    hasHeading: spec.heading && spec.withFilename && spec.report === 'lines' && usesAny(formats.flat(), '+', look),
  };
}

function sinkMaker(items: readonly Item[], setting: FormatOptions): (canvas: PrintContext) => Sink {
  if (setting.spec.report === 'lines') {
    const fill = compileFormat(items, setting, matchField);
    return (canvas) => new FormatSink(canvas, items, fill);
  }
  const fill = compileFormat(items, setting, entryField);
  return (canvas) =>
    new SummarySink(canvas, (source, count) => {
      canvas.writer.open();
      fill({ output: canvas.writer, source, ordinal: 1, count });
    });
}

/** --format and its kin, and the built-in styles that are made of them. */
export async function loadFormatLayout(look: PrintOptions, style: FormatStyle): Promise<OutputFormat> {
  const preset = presetOf(style);
  const match = parseFormat(preset.match ?? '', '--format');
  const [begin, open, close, end] = (['begin', 'open', 'close', 'end'] as const).map((place) =>
    parseFormat(preset[place] ?? '', `--format-${place}`),
  );
  const setting = settingOf(look, style, [open, match]);
  const surround: Surround = {
    begin: compileFormat(begin, setting),
    open: compileFormat(open, setting, nameField),
    close: compileFormat(close, setting, nameField),
    end: compileFormat(end, setting),
  };
  const text = preset.match === undefined ? await loadTextLayout(look) : undefined;
  return {
    createSink: text ? (canvas) => text.createSink(canvas) : sinkMaker(match, setting),
    createFrame: (destination) => new FormatFrame(surround, destination, text?.createFrame(destination)),
    joinsParts: text?.joinsParts ?? !usesAny(match, ',:;|<>SmM+', look),
  };
}
