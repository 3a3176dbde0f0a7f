// Renders searches of files in memory, in this process.
import { Kernel } from '../../build/kernel/kernel.js';
import { compilePattern } from '../../build/match/compile.js';
import { parseArguments } from '../../build/options/arguments.js';
import { apply } from '../../build/options/option.js';
import { resolvePlan } from '../../build/options/resolve.js';
import { defaultSettings } from '../../build/options/settings.js';
import { UGREP_GRAMMAR } from '../../build/options/table.js';
import { loadRenderer } from '../../build/output/renderer.js';
import { Searcher } from '../../build/search/searcher.js';
import { BEHAVIORS } from './behaviors.js';

function planOf(args, paths, { dialect = 'ugrep', environment = {}, terminal }) {
  const { occurrences, operands } = parseArguments(args, UGREP_GRAMMAR);
  const settings = { ...defaultSettings(), behavior: BEHAVIORS[dialect], pattern: operands[0], paths };
  for (const occurrence of occurrences) apply(settings, occurrence);
  settings.withFilename ??= paths.length > 1;
  return resolvePlan(settings, { cwd: '/project', environment, terminal });
}

/** A name such as `a.zip{b}` stands for a member. A NUL in the first hundred bytes makes a source binary. */
function sourceOf(name, bytes, { input }, places) {
  const [, path, members] = /^(.*?)(?:\{(.*)\})?$/s.exec(name);
  const binary = input.binaryRule !== 'never' && bytes.subarray(0, 100).includes(0);
  return { path, members: members?.split(':') ?? [], binary, size: bytes.length, places };
}

/**
 * Returns the bytes that ugrep's `args` print for `files`, which maps names to contents. The options are `dialect`,
 * `environment`, `terminal`, `notify`, `places` by file, `chunkSize` for the pieces in which the searcher gets each
 * file, and `adaptSink` to give the searcher another sink.
 */
export async function renderBytes(args, files, options = {}) {
  const plan = await planOf(args, Object.keys(files), options);
  const renderer = await loadRenderer(plan.output, plan.select);
  const written = [];
  const frame = renderer.createFrame({ write: (bytes) => written.push(Buffer.from(bytes)) });
  const kernel = new Kernel();
  const pattern = await compilePattern(plan.pattern, kernel);
  const { sink, outputHold } = renderer.createPrinter(kernel, pattern, frame, options.notify);
  const searcher = new Searcher(kernel, pattern, plan.select, options.adaptSink?.(sink) ?? sink, outputHold);
  const totals = { sourcesSearched: 0, sourcesSelected: 0, directories: 0, count: 0, bytes: 0 };
  frame.start();
  for (const [name, content] of Object.entries(files)) {
    const bytes = Buffer.from(content);
    const { chunkSize = bytes.length } = options;
    let wantsMore = searcher.begin(sourceOf(name, bytes, plan, options.places?.[name]));
    for (let at = 0; wantsMore && at < bytes.length; at += chunkSize) {
      wantsMore = searcher.push(bytes.subarray(at, at + chunkSize));
    }
    searcher.end();
    frame.endSource?.(searcher.summary);
    totals.sourcesSearched++;
    totals.sourcesSelected += Math.min(1, searcher.summary.count);
    totals.bytes += searcher.summary.bytes;
  }
  frame.finish(totals);
  return Buffer.concat(written);
}

/** The output as text, with a colour's sequence as `‹1;31›` and the one that erases a row's rest as `ĸ`. */
export async function render(args, files, options) {
  const text = (await renderBytes(args, files, options)).toString();
  return text.replace(/\x1b\[([\d;]*)m/g, '‹$1›').replaceAll('\x1b[K', 'ĸ');
}

/** Declares a test for each row: arguments (split at spaces unless they are an array), files, output and options. */
export function testRows(test, rows) {
  rows.forEach(([args, files, expected, options], index) => {
    const words = Array.isArray(args) ? args : args.split(' ');
    test(`${index + 1}: ${options?.dialect ?? 'ugrep'} ${JSON.stringify(words.join(' '))}`, async (t) => {
      t.is(await render(words, files, options), expected);
    });
  });
}
