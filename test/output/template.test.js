// The two runners of a template, the kernel and the interpreter, held to the same bytes.
import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { OptionError, PatternError } from '../../build/base/errors.js';
import { bytesOf } from '../../build/base/os-string.js';
import { Kernel } from '../../build/kernel/kernel.js';
import { compilePattern } from '../../build/match/compile.js';
import { parseArguments } from '../../build/options/arguments.js';
import { apply } from '../../build/options/option.js';
import { resolvePlan } from '../../build/options/resolve.js';
import { defaultSettings } from '../../build/options/settings.js';
import { UGREP_GRAMMAR } from '../../build/options/table.js';
import { loadRenderer } from '../../build/output/renderer.js';
import { Searcher } from '../../build/search/searcher.js';
import { BEHAVIORS } from '../support/behaviors.js';
import { seeded } from '../support/seeded.js';

function planOf(args, paths, dialect) {
  const { occurrences, operands } = parseArguments(args, UGREP_GRAMMAR);
  const settings = { ...defaultSettings(), behavior: BEHAVIORS[dialect], pattern: operands[0], paths };
  for (const occurrence of occurrences) apply(settings, occurrence);
  settings.withFilename ??= paths.length > 1;
  return resolvePlan(settings, { cwd: '/project', environment: {} });
}

/** Gives the searcher each file in pieces of `chunkSize`, and the sink that `adaptSink` makes. */
async function renderBytes(args, files, { dialect = 'ugrep', chunkSize, adaptSink = (sink) => sink }) {
  const plan = await planOf(args, Object.keys(files), dialect);
  const renderer = await loadRenderer(plan.output, plan.select);
  const written = [];
  const frame = renderer.createFrame({ write: (bytes) => written.push(Buffer.from(bytes)) });
  const kernel = new Kernel();
  const pattern = await compilePattern(plan.pattern, kernel);
  const { sink, outputHold } = renderer.createPrinter(kernel, pattern, frame);
  const searcher = new Searcher(kernel, pattern, plan.select, adaptSink(sink), outputHold);
  frame.start();
  for (const [path, content] of Object.entries(files)) {
    const bytes = Buffer.from(content);
    let wantsMore = searcher.begin({ path, members: [], binary: false, size: bytes.length });
    for (let at = 0; wantsMore && at < bytes.length; at += chunkSize)
      wantsMore = searcher.push(bytes.subarray(at, at + chunkSize));
    searcher.end();
    frame.endSource(searcher.summary);
  }
  frame.finish({ sourcesSearched: 0, bytes: 0 });
  return Buffer.concat(written);
}

/** A sink without its fast paths. */
const lineByLine = (sink) => ({
  needsLineNumbers: sink.needsLineNumbers,
  begin: (source) => sink.begin(source),
  line: (line) => sink.line(line),
  gap: () => sink.gap(),
  end: (summary) => sink.end(summary),
});

const withoutTimes = (bytes) => bytes.toString('latin1').replace(/"elapsed(_total)?":\{.*?\}/g, '');

async function assertSameOutput(args, files, options) {
  const summaries = [[], []];
  const noting = (index, adapt) => (sink) => {
    const end = sink.end.bind(sink);
    sink.end = (summary) => (summaries[index].push(summary.count), end(summary));
    return adapt(sink);
  };
  const expected = await renderBytes(args, files, { ...options, adaptSink: noting(0, lineByLine) });
  const actual = await renderBytes(args, files, { ...options, adaptSink: noting(1, (sink) => sink) });
  assert.equal(withoutTimes(actual), withoutTimes(expected));
  assert.deepEqual(summaries[1], summaries[0]);
}

const WITHIN_LINES = String.raw`a ab a* [ab]+ \w+ b? ^ $ ^a|b$ .* . é|梨 \<s (a)(b)? a|ab|abs [^a]+ a.{0,3}b \s+ s\b`;
const ACROSS_LINES = String.raw`a\n \n \nb a\nb|s \n\n+ [ab\n]+ b\n?s* a(.|\n)*?b (a)\n(b)?`;
const patterns = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(...WITHIN_LINES.split(' ')).map((pattern) => [pattern]) },
  { weight: 3, arbitrary: fc.constantFrom(...ACROSS_LINES.split(' ')).map((pattern) => [pattern]) },
  fc.constantFrom(
    ...[[''], ['-P', String.raw`(?<=a)(\w)`], ['-P', String.raw`a\K(b)\n?`], ['-P', '(?<n>a)|(b)'], ['-Z1', 'abs']],
    ...[
      ['--bool', 'a -b'],
      ['--bool', 'a|-b'],
      ['-N', 'ab', '-e', 'b'],
      ['-N', String.raw`a\nb`, '-e', 'b'],
    ],
  ),
);

const FLAGS =
  '-A1 -B2 -C1 -C0 -y -n -k -b -o -u -T -H -v -w -i -Y -U -a -0 -m2 -K2,4 --dotall --only-line-number --heading --separator= --width=9 --hyperlink=x+';
const FIELDS = String.raw`%o %O %n %{4}k %b %e %d %m %N %K %B %F %h %1 %[2]j %[n]# %J %x %V %q %C %, %[x]< %S %~ %u %M %w %{2}o %[2|1]b %G %y - é`;
const format = fc.array(fc.constantFrom(...FIELDS.split(' ')), { maxLength: 5 }).map((fields) => fields.join(''));
const style = fc.oneof(
  fc.constantFrom([], ['--color=always'], ['--color=always', '--colors=sl=4'], ['--tag']),
  fc.constantFrom(['--color=always', '--colors=mt=:ln='], ['--json'], ['--xml'], ['--csv'], ['--cpp'], ['--jsonl']),
  format.map((fields) => [`--format=${fields}`]),
  fc
    .tuple(format, fc.constantFrom('never', 'always'))
    .map(([fields, when]) => [`--replace=${fields}`, `--color=${when}`]),
);

const UNUSUAL = ['\r\n', '\r', '\t', 'é', '梨', '\udcc3', '\uffff', '"', '<', '=', '\\', '\x1b', '\x7f', 'A'];
const character = fc.oneof(
  { weight: 40, arbitrary: fc.constantFrom('a', 'b', 's', ' ', '\n') },
  { weight: 15, arbitrary: fc.constantFrom(...UNUSUAL) },
);
const text = fc.string({ unit: character, maxLength: 80, size: 'max' }).map(bytesOf);
const withLateNul = fc
  .tuple(text, text)
  .map(([one, other]) => Buffer.concat([one, bytesOf(`${'x'.repeat(100)}\0`), other]));

test('batches print what single lines do', async (t) => {
  const property = fc.asyncProperty(
    fc.tuple(fc.subarray(FLAGS.split(' '), { maxLength: 4 }), style, patterns).map((parts) => parts.flat()),
    fc.record({ one: fc.oneof({ weight: 6, arbitrary: text }, withLateNul), '=t"wo': text }),
    fc.record({
      dialect: fc.constantFrom('ugrep', 'ugrep', 'ugrep', 'gnu', 'pcregrep'),
      chunkSize: fc.oneof(fc.integer({ min: 1, max: 30 }), fc.constant(1000)),
    }),
    async (args, files, options) => {
      await assertSameOutput(args, files, options).catch((error) => {
        fc.pre(!(error instanceof OptionError || error instanceof PatternError));
        throw error;
      });
    },
  );
  await t.notThrowsAsync(fc.assert(property, seeded(300)));
});

const LONG_LINE = 'ab é\t"'.repeat(30_000);
const LARGE = {
  'one line with more matches than a list holds': `a\n${LONG_LINE}\nb a`,
  'more lines than a list holds': 'a\nab\n\nb s\r\n'.repeat(12_000),
};

for (const [title, content] of Object.entries(LARGE)) {
  for (const args of [
    ['-onkb', String.raw`\w+`],
    ['-n', '--color=always', '-Y', 'b*'],
    ['-n', '--replace=%m', 'a'],
    ['-nC1', '--color=always', 's|é'],
    ['-nk', '--json', 'b'],
    ['-n', '--color=always', String.raw`b|\n`],
    ['-onP', '--replace=%1', '(?<=a)(b)'],
  ]) {
    test(`${args.join(' ')} on ${title}`, async (t) => {
      await t.notThrowsAsync(assertSameOutput(args, { one: content }, { chunkSize: 100_000 }));
    });
  }
}

test('a name or a text that is too long for a template is printed all the same', async (t) => {
  const long = 'n'.repeat(20_000);
  await t.notThrowsAsync(assertSameOutput(['-Hon', 'a+'], { [long]: 'a aa\nb\na', short: 'aa\n' }));
  await t.notThrowsAsync(assertSameOutput([`--format=${long}%{70000}n%o`, 'a+'], { one: 'a aa\nb\na' }));
});

for (const args of [
  ['--hexdump=C3', 'owl'],
  ['-nA1', '-K51,51', String.raw`owl\njay`],
]) {
  test(`${args.join(' ')} does not depend on where chunks end`, async (t) => {
    const files = { one: `${'jay\n'.repeat(50)}owl\n${'jay\n'.repeat(50)}` };
    const [small, whole] = await Promise.all([1, 1000].map((chunkSize) => renderBytes(args, files, { chunkSize })));
    t.regex(String(whole), /owl/);
    t.is(String(small), String(whole));
  });
}
