// How arguments are split into options, values and operands.
import test from 'ava';
import fc from 'fast-check';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree } from '../support/run.js';
import { seeded } from '../support/seeded.js';

const cwd = makeTree({ f: 'x -v\nalways\n', '-n': '-v\n', '-v': 'x\n', mine: 'hidden\n' });
const run = (program, line) => runInProcess(program, words(line), { cwd });
const { stdout: completions } = await run('ugrep', '--completions=powershell');
const FLAGS = [...completions.matchAll(/::new\('(.+?)'/g)].map(([, flag]) => flag);

// --save-config prints the options in their long forms, less those that a later one overrules.
for (const [line, expected] of [
  ['-rnC2', 'recursive line-number context=2'],
  ['x -A 2 y --before-context 3', 'after-context=2 before-context=3'],
  ['-A=2', 'after-context=2'],
  ['--color always', 'color'],
  ['--colour=never --color=auto', 'color=auto'],
  ['--no-messages --no-filename --messages', 'no-filename messages'],
  ['-10', 'depth=10'],
  ['-3-5n', 'depth=3-5 line-number'],
  ['--12', 'depth=12'],
  ['-3 -5', 'depth=3,5'],
  ['-l0 -00', 'files-with-matches null null-data'],
  ['-% -w%%', 'bool word-regexp bool-files'],
  ['-Zbest+-2n -Z 2', 'fuzzy=best+-2 line-number fuzzy'],
  ['-Zb', 'fuzzy byte-offset'],
  ['---mine', 'hidden'],
  ['-+^.@', 'heading tree hidden all'],
  ['--query --confirm', 'query confirm'],
  ['--delay=2 --split --no-confirm --view=+vi', 'delay=2 split no-confirm view=+vi'],
]) {
  test(`parses ${line}`, async (t) => {
    const { stdout } = await run('ugrep', `--save-config=- ${line}`);
    t.is(stdout.match(/^[^#\n].*/gm).join(' '), expected);
  });
}

for (const [program, line, expected] of [
  ['ugrep', '-e -v -- -n f', '-n:-v\nf:x -v\n'],
  ['ugrep', '--color always f', /always/],
  ['ugrep', '-e x --and v --andnot -e b f', 'x -v\n'],
  ['ugrep', '--help -n', /--line-number/],
  ['grep', '--coun --line-n x f', '1\n'],
]) {
  test(`${program} ${line}`, async (t) => {
    const { stdout } = await run(program, line);
    t[expected instanceof RegExp ? 'regex' : 'is'](stdout, expected);
  });
}

for (const [line, message] of [
  ['--line-numbr', 'unknown option --line-numbr; did you mean --line-number?'],
  ['--recrusive', 'unknown option --recrusive; did you mean --recursive?'],
  ['--smart', 'unknown option --smart; did you mean --smart-case?'],
  ['--qqqqqq', 'unknown option --qqqqqq'],
  ['-né', 'unknown option -é'],
  ['-A', '-A needs a value: NUM'],
  ['--count=3', '--count takes no value'],
  ['--no-color=x', '--no-color takes no value'],
  ['-A x', "--after-context: expected a number, not 'x'"],
  ['-m5,2', "-m: expected the lower number first, not '5,2'"],
  ['--zmax=100', "--zmax: expected a number from 1 to 99, not '100'"],
  ['--max-size=3q', "--max-size: expected a size such as 500, 64kb or 2gb, not '3q'"],
  ['--sort=age', /^--sort: expected one of name, rname, .*, not 'age'$/],
  ['--filter=cat', /^--filter: expected EXTENSIONS:COMMAND/],
  ['--encoding=klingon', /unknown encoding 'klingon'; choose from .*UTF-16/],
]) {
  test(`refuses ${line}`, async (t) => {
    const { stderr, status } = await run('ugrep', `x f ${line}`);
    t[message instanceof RegExp ? 'regex' : 'is'](stderr.replace(/^ugrep: (.*)\n$/, '$1'), message);
    t.is(status, 2);
  });
}

test('an abbreviation of two options is refused', async (t) => {
  t.regex((await run('grep', '--line- x f')).stderr, /ambiguous.*--line-number/);
});

test('no name or letter is declared twice', (t) => {
  t.true(FLAGS.includes('--line-number'));
  t.deepEqual(FLAGS, [...new Set(FLAGS)]);
});

test('any arguments are taken, or refused with their cause', async (t) => {
  const flags = FLAGS.filter((flag) => flag !== '--save-config').flatMap((flag) => [flag, `${flag}=`]);
  const tail = fc.string({ unit: fc.constantFrom(...'019,-=:!^/\\"\'[]{}%+~ anZ\n'), maxLength: 6 });
  const arg = fc.tuple(fc.constantFrom('', '-', '--', ...flags), tail).map((pieces) => pieces.join(''));
  const ends = async (args) => {
    // With -tlist, all options are applied and nothing is searched.
    const { stderr } = await runInProcess('ugrep', ['-tlist', ...args], { cwd });
    return !stderr.includes('internal error');
  };
  await t.notThrowsAsync(fc.assert(fc.asyncProperty(fc.array(arg, { maxLength: 3 }), ends), seeded(1000)));
});
