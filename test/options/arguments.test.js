import test from 'ava';
import fc from 'fast-check';
import { OptionError } from '../../build/base/errors.js';
import { parseArguments } from '../../build/options/arguments.js';
import { apply, nameOf } from '../../build/options/option.js';
import { defaultSettings } from '../../build/options/settings.js';
import { setOption, UGREP_GRAMMAR } from '../../build/options/table.js';
import { words } from '../support/in-process.js';
import { seeded } from '../support/seeded.js';

/** The arguments in long form, then `|`, then the operands. */
function spelledOut(line, habits) {
  const { occurrences, operands } = parseArguments(words(line), { ...UGREP_GRAMMAR, ...habits });
  const spell = ({ option, value, negated }) =>
    `${negated ? '!' : ''}${nameOf(option).replace(/^--/, '')}${value === undefined ? '' : `=${value}`}`;
  return [...occurrences.map(spell), '|', ...operands].join(' ');
}

function applyAll(args) {
  const settings = defaultSettings();
  for (const occurrence of parseArguments(args, UGREP_GRAMMAR).occurrences) apply(settings, occurrence);
  return settings;
}

for (const [line, expected, habits] of [
  ['-rnC2 x y', 'recursive line-number context=2 | x y'],
  ['x -A 2 y --before-context 3', 'after-context=2 before-context=3 | x y'],
  ['-A=2 -e=', 'after-context=2 regexp== |'],
  ['-e -v -- -n -', 'regexp=-v | -n -'],
  ['--color always', 'color | always'],
  ['--colour=never --no-color', 'color=never !color |'],
  ['--no-messages --no-filename --messages', 'no-messages no-filename !no-messages |'],
  ['-10 x', 'depth=10 | x'],
  ['-3-5n --12', 'depth=3-5 line-number depth=12 |'],
  ['-3 -5', 'depth=3 depth=3,5 |'],
  ['-l0 -00', 'files-with-matches null null-data |'],
  ['-% -w%%', 'bool word-regexp bool-files |'],
  ['-Zbest+-2n -Z 2', 'fuzzy=best+-2 line-number fuzzy | 2'],
  ['-Zb -Q5i', 'fuzzy byte-offset query=5 ignore-case |'],
  ['--- ---mine', 'config config=mine |'],
  ['--and a --andnot -e b --not=c', 'and=a andnot regexp=b not=c |'],
  ['--help -n', 'help=-n |'],
  ['-+^.@', 'heading tree hidden all |'],
  ['--coun --line-n', 'count line-number |', { abbreviates: true }],
  ['-n x -v', 'line-number | x -v', { stopsAtOperand: true }],
]) {
  test(`parses ${line}`, (t) => t.is(spelledOut(line, habits), expected));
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
  test(`refuses ${line}`, (t) => void t.throws(() => applyAll(words(line)), { instanceOf: OptionError, message }));
}

test('an abbreviation of two options is refused', (t) => {
  t.throws(() => spelledOut('--line-', { abbreviates: true }), { message: /ambiguous.*--line-number/ });
});

test('no name or letter is declared twice', (t) => {
  const names = UGREP_GRAMMAR.options.flatMap(({ shorts, longs }) => [...shorts, ...longs.map((name) => `--${name}`)]);
  t.deepEqual(names, [...new Set(names)]);
});

test('setOption takes a switch, its opposite or a value', (t) => {
  const settings = defaultSettings();
  for (const [name, value] of Object.entries({ hidden: true, 'no-filename': true, sort: false, context: 2 })) {
    setOption(settings, name, value);
  }
  t.like(settings, { hidden: true, withFilename: false, sort: false, before: 2, after: 2 });
  t.throws(() => setOption(settings, 'context', true), { message: '--context needs a value: NUM' });
  t.throws(() => setOption(settings, 'hidden', 'yes'), { message: '--hidden takes no value' });
});

test('any arguments give settings or an OptionError', (t) => {
  const flags = UGREP_GRAMMAR.options.flatMap(({ shorts, longs }) => [
    ...shorts.map((letter) => `-${letter}`),
    ...longs.flatMap((name) => [`--${name}`, `--${name}=`, `--no-${name}`]),
  ]);
  const tail = fc.string({ unit: fc.constantFrom(...'019,-=:!^/\\"\'[]{}%+~ anZ\n'), maxLength: 6 });
  const arg = fc.tuple(fc.constantFrom('', '-', '--', ...flags), tail).map((parts) => parts.join(''));
  const ends = (args) => {
    try {
      return applyAll(args).behavior === defaultSettings().behavior;
    } catch (error) {
      return error instanceof OptionError;
    }
  };
  t.notThrows(() => fc.assert(fc.property(fc.array(arg, { maxLength: 3 }), ends), seeded(2000)));
});

test('the options of the interactive search and of replacing reach the settings', (t) => {
  const settings = applyAll(words('--query --delay=2 --split --confirm --no-confirm --view=+vi --diff --write'));
  t.like(settings, { query: true, delay: 2, split: true, confirm: false, view: '+vi', edit: 'write' });
});
