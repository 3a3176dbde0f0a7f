// Random options, patterns and inputs, answered by the real ugrep and by ours. `UGREP_REFERENCE` names the program;
// without it, the first `ugrep` on PATH is tried.
//
// It leaves out the searches that can run into a difference that docs/compatibility.md lists, or into one of these
// faults, all seen in ugrep 7.6:
// - With \s, it also matches a NUL.
// - With ^ or $ alone, it takes the whole line for the match, under -o, -b and -w too.
// - With a match that ends with a file's last newline, it prints one more line, which the file does not have.
// - With -cv, it misses a last line without a newline, and counts lines that a match runs into.
// - With -cv with -m, it counts past the limit.
// - With -L '^$', it lists files that have an empty line.
// - With -%%, it refuses -v, and under -L leaves out the files that fail the query.
// - With -K with -A or -C, it can exit with 0 for a match after the range.
// - With -v with context, it shows too many lines of a match that spans lines, and can give a wrong column.
// - With -v with context and --hexdump, it shows no context.
// - With -o with --replace, it prints no newlines.
// - With -o with context, for a match that spans lines, it gives the later lines wrong offsets, and cuts them at other
//   places.
// - With --hexdump, or -W with context, it drops rows that hold matches: the last one, and those of a line's later
//   matches.
// - With --hexdump=a, it leaves the colour of a * on, and can miss a repeated row.
// - With -X or -W without a name or number, it merges bytes from different rows into one.
// - With hex with ^$ or .*, or -Xu '', it dumps the newline or the next line as part of the match.
// - With -W, for a match that spans lines, it can print binary bytes as text; where the form changes, the fields belong
//   to no match.
// - With --json, --xml or --csv, it pads numbers under -T, and gives a count or a name a line number under -n.
// - With colour, it writes other codes around empty matches, and under --only-line-number.
import test from 'ava';
import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { runInProcess } from '../support/in-process.js';
import { cleanEnvironment, makeTree } from '../support/run.js';
import { seeded } from '../support/seeded.js';

const { seed, numRuns } = seeded(200);
const REFERENCE = process.env.UGREP_REFERENCE ?? 'ugrep';
const ENVIRONMENT = { GREP_COLORS: 'sl=f:cx=hb:ms=hug:mc=ib+W:fn=h35:ln=32h:cn=1;32:bn=1;32:se=+36' };

const from = (list) => fc.constantFrom(...list.split(' '));
const some = (list, maxLength) => fc.uniqueArray(from(list), { maxLength });

const pattern = fc.oneof(
  fc.constant(''),
  from(String.raw`a b+ ab|c . \w+ \w+\h+\S+ ^a b$ z`),
  from(String.raw`a* a? ^$ ^a* .*`),
  from(String.raw`\S\n\S a\nb \nb a\n+b`),
);
const query = fc.constantFrom('a b', 'a -b', 'a|b c', 'a -b|c', 'a -(b|c)');
const content = fc
  .tuple(
    fc.array(fc.constantFrom(...'aaabbc \n\n\n\0\xff', 'cccccccb'), { maxLength: 24, size: 'max' }),
    fc.constantFrom('\n', '\n', '\n', ''),
  )
  .map(([parts, end]) => parts.join('') + end);

const example = fc.record({
  search: fc.oneof(
    { weight: 6, arbitrary: fc.tuple(pattern) },
    { weight: 1, arbitrary: fc.tuple(query, from('-% -%%')) },
  ),
  style: from('-a -a -I -X -X -W -W --hexdump --hexdump=1aC1 --csv'),
  report: from('- - - - - - - - -c -l -L'),
  selection: some('-o -v -u -Y', 2),
  context: from('- - - - -y -A1 -B1 -C2'),
  fields: some('-n -k -b -T -H', 3),
  color: from('--color=never --color=always'),
  contents: fc.array(content, { minLength: 1, maxLength: 2 }),
});

/** The searches that can show a difference which docs/compatibility.md lists, by the kind of difference. */
const KNOWN_DIFFERENCES = {
  '-cv miscounts': ({ has, holds, spansLines }) => has('-c') && has('-v') && (spansLines || holds(/[^\n]$/)),
  'the context of -v is wrong around a match': ({ has, spansLines }) =>
    has('-v') && has('-A', '-B', '-C') && (spansLines || has('-k', '-b', '--hexdump')),
  '--hexdump loses rows': ({ has }) => has('--hexdump') && !has('-o', '-v', '-y'),
  '-Xu repeats the next line': ({ has, pattern }) => has('-X', '--hexdump') && has('-u') && pattern === '',
  '-W prints binary bytes as text': ({ has, spansLines }) => has('-W') && spansLines,
  'excerpts of matches that span lines': ({ has, spansLines }) => has('-o') && has('-A', '-B', '-C') && spansLines,
  'counts and lists have positions': ({ has }) => has('--csv') && has('-c', '-l', '-L') && has('-n', '-k', '-b'),
  'colour codes around no text': ({ has, matchesEmpty }) => has('--color=always') && matchesEmpty,
  '-T pads numbers in CSV': ({ has }) => has('--csv') && has('-T'),
  '-L misses an empty line': ({ has, pattern }) => pattern === '^$' && (has('-L') || (has('-l') && has('-v'))),
  '-W loses its last row': ({ has }) => has('-W') && has('-A', '-B', '-C'),
  'rows of a dump are merged': ({ has, holds }) => has('-X', '-W') && !has('-H', '-n', '-k', '-b') && holds(/.{17}/s),
  'a dump of an empty match takes in more': ({ has, matchesEmpty }) => has('-X', '-W', '--hexdump') && matchesEmpty,
  'repeated rows are folded wrongly': ({ has, holds }) => has('--hexdump=1a') && has('-y', '-v') && holds(/(.{8})\1/s),
  '-%% has no -v or -L': ({ has }) => has('-%%') && has('-v', '-L'),
};

function describe({ search: [pattern, mode = '-'], style, report, selection, context, fields, color, contents }) {
  const options = ['-U', mode, style, report, ...selection, context, ...fields, color].filter((word) => word !== '-');
  return {
    options,
    pattern,
    contents,
    has: (...words) => options.some((option) => words.some((word) => option.startsWith(word))),
    holds: (regex) => contents.some((text) => regex.test(text)),
    spansLines: pattern.includes('\\n'),
    matchesEmpty: /[*?]$|^\^\$$/.test(pattern),
  };
}

/** Leaves out the `'` that guards a CSV cell. */
const optionsForOurs = (options) => options.map((option) => (option === '--csv' ? '--csv=raw' : option));

const version = /^ugrep (\d+)\.\d+\.\d+ \w+-/.exec(spawnSync(REFERENCE, ['--version']).stdout ?? '');
const hasUgrep = Number(version?.[1]) >= 7;
const title = `ugrep agrees with the original on ${numRuns} random searches`;

(hasUgrep ? test : test.skip)(hasUgrep ? title : `${title} (skipped: needs ugrep 7 or later)`, async (t) => {
  t.timeout(60_000 + numRuns * 200);
  const cwd = makeTree();
  const searches = example.map(describe).filter((search) => !Object.values(KNOWN_DIFFERENCES).some((is) => is(search)));
  const differences = [];
  for (const { options, pattern, contents } of fc.sample(searches, { seed, numRuns })) {
    contents.forEach((text, i) => fs.writeFileSync(path.join(cwd, `f${i}`), text, 'latin1'));
    const rest = ['-J1', '-e', pattern, ...contents.map((_, i) => `f${i}`)];
    const theirs = spawnSync(REFERENCE, [...options, ...rest], {
      cwd,
      env: cleanEnvironment(ENVIRONMENT),
      encoding: 'latin1',
    });
    const ours = await runInProcess('ugrep', [...optionsForOurs(options), ...rest], {
      cwd,
      env: ENVIRONMENT,
      encoding: 'latin1',
    });
    const [want, got] = [theirs, ours].map(({ status, stdout }) => `${status} ${stdout}`);
    if (got !== want) differences.push(JSON.stringify({ options, pattern, contents, want, got }));
  }
  t.deepEqual(differences.sort((a, b) => a.length - b.length).slice(0, 25), []);
});
