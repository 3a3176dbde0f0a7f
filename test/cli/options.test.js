// Each option, from the command line to the output.
import test from 'ava';
import fs from 'node:fs';
import { devNull } from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { parseArguments } from '../../build/options/arguments.js';
import { nameOf } from '../../build/options/option.js';
import { UGREP_GRAMMAR } from '../../build/options/table.js';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree, native, testWith } from '../support/run.js';

const cwd = makeTree({
  f: 'one fig\nTwo figs\nplum\n\tfig fig\n',
  g: 'plum\n',
  bin: 'fig\0\n',
  zeros: 'a\nfig\0plum\0',
  latin: Buffer.from('caf\xe9\n', 'latin1'),
  formula: '=fig\n',
  'f.gz': gzipSync('zipped fig\n'),
  'ff.gz': gzipSync(gzipSync('deep fig\n')),
  'patterns.lst': '\ufeffone\r\n\r\npl.m\r\n',
  'paths.lst': 'g\r\n\r\nt/b.py\r\n',
  'globs.lst': '# comment\n*.js\n!c.js\n',
  't/.gitignore': 'b.py\n',
  't/.h': 'x\n',
  't/a.js': 'x\n',
  't/b.py': 'x plum, and longer\n',
  't/run': '#!/bin/sh\nx\n',
  't/sub/c.js': 'x\n',
  'repo/.git/HEAD': 'ref: refs/heads/main\n',
  'repo/.gitignore': 'i\n',
  'repo/sub/i': 'x\n',
});

const red = (text) => new RegExp(`\x1b\\[1;31m${text}`);

// A string is the whole output, with `|` for each newline.
const CASES = [
  ['-e one -e plum f', 'one fig|plum|'],
  ['-f patterns.lst f', 'one fig|plum|'],
  ['Two -f patterns.lst f', 'one fig|Two figs|plum|'],
  ['-o -e fig -N figs f', 'fig|fig|fig|'],
  ['-c --match f', '4|'],
  ['-e fig --and one f', 'one fig|'],
  ['fig --andnot o f', '\tfig fig|'],
  ['-e one --not fig f', 'one fig|plum|'],
  ["-% 'fig -o' f", '\tfig fig|'],
  ["-l -%% 'one plum' f g", 'f|'],
  ['-l --files -e one --and plum f g', 'f|'],
  ['-l --files --lines -e one --and plum f', ''],
  ['-F -E o.e f', 'one fig|'],
  ['-F o.e f', ''],
  ['-G one\\|plum f', 'one fig|plum|'],
  ['-Po (?<=one.)\\w+ f', 'fig|'],
  ['--syntax=glob pl* f', 'plum|'],
  ['-i two f', 'Two figs|'],
  ['-i --no-ignore-case two f', ''],
  ['-j -e two f', 'Two figs|'],
  ['-j TWO f', ''],
  ['-cw fig f', '2|'],
  ['-x plum|fig f', 'plum|'],
  ['-v fig f', 'plum|'],
  ['-cU caf\\xe9 latin', '1|'],
  ['-cY z* f', '4|'],
  ['-o --dotall figs.pl f', 'figs|pl|'],
  ["--free-space 'p l u m' f", 'plum|'],
  ['--normalize --encoding=latin1 cafe\u0301 latin', 'café|'],
  ['--ignore-accents plüm f', 'plum|'],
  ['--in=code x t/a.js t/run', 't/a.js:x|'],
  ['--definitions x t/a.js', ''],
  ['--keep-case PLUM f', 'plum|'],
  ['-Z plam f', 'plum|'],
  ['-Z --best-match figs f', 'Two figs|'],

  ['-l x t', 't/a.js|t/b.py|t/run|'],
  ['-rl x t', 't/a.js|t/b.py|t/run|t/sub/c.js|'],
  ['-l -2, x t', 't/sub/c.js|'],
  ['-l --min-depth=2 x t', 't/sub/c.js|'],
  ['-rl --max-depth=1 -Ojs x t', 't/a.js|'],
  ['-l -dskip x t', ''],
  [`-c -Dread x ${devNull}`, '0|'],
  ['--from=paths.lst plum', 'g:plum|t/b.py:x plum, and longer|'],
  ['-l --include-fs=. -Ojs x t', 't/a.js|'],
  ['-rl --exclude-fs=. x t', ''],
  ['-l --sort=rsize x t', 't/b.py|t/run|t/a.js|'],
  ['-l --index -Ojs x t', 't/a.js|t/sub/c.js|'],
  ['-J1 one f', 'one fig|'],

  ['-rl -tjs x t', 't/a.js|t/sub/c.js|'],
  ['-l -t^js,^python x t', 't/run|'],
  ['-l -tShell x t', 't/run|'],
  ['-tlist', /python = -O py/],
  ['-l -Opy,js x t', 't/a.js|t/b.py|'],
  ['-rl -g*.js,^sub/ x t', 't/a.js|'],
  ['-l -gt/sub/*.js x t', 't/sub/c.js|'],
  ['-l --iglob=*.JS x t', 't/a.js|'],
  ['-l -g*.PY --glob-ignore-case x t', 't/b.py|'],
  ['-rl --include=*.js --exclude=a* x t', 't/sub/c.js|'],
  ['-rl --include-dir=t -Ojs x t', 't/a.js|'],
  ['-rl --exclude-dir=sub -Ojs x t', 't/a.js|'],
  ['-rl --include-from=globs.lst x t', 't/a.js|'],
  ['-rl --exclude-from=globs.lst x t', 't/b.py|t/run|t/sub/c.js|'],
  ['-l -M#! x t', 't/run|'],
  ['-l --ignore-files x t', 't/a.js|t/run|'],
  ['-l --ignore-files x repo/sub', ''],
  ['-l --ignore-files --no-ignore-parent x repo/sub', 'repo/sub/i|'],
  ['-l. ^x$ t', 't/.h|t/a.js|t/run|'],
  ['-l --min-size=15 x t', 't/b.py|'],
  ['-l --max-size=0.01kb x t', 't/a.js|'],
  ['-l -Ojs --ignore-files -@ -g^run x t', 't/a.js|t/b.py|'],

  ['-L fig f g', 'g|'],
  ['-lv fig f g', 'g|'],
  ['-c fig f g', 'f:3|g:0|'],
  ['-co fig f', '4|'],
  ['-cm1, fig f g', 'f:3|'],
  ['-u -K4, fig f', '\tfig fig|\tfig fig|'],
  ['--only-line-number plum f', '3:|'],
  ['-q fig f', ''],
  ['-s one missing f', 'one fig|'],
  ['-l --min-count=2 fig|plum f g', 'f|'],
  ['--max-count=1 fig f', 'one fig|'],
  ['-l --max-files=1 plum f g', 'f|'],
  ['-l --max-total=1 plum f g', 'f|'],
  ['--min-line=2 --max-line=3 fig f', 'Two figs|'],
  ['--stats -Ojs -c x t', /Searched 1 file in 1 directory .*: 1 matching \(100%\)[^]*--include="\*\.js"/],

  ['-A1 Two f', 'Two figs|plum|'],
  ['-B1 Two f', 'one fig|Two figs|'],
  ['-nC1 Two f', '1-one fig|2:Two figs|3-plum|'],
  ['-y plum g f -h', 'plum|one fig|Two figs|plum|\tfig fig|'],
  ['-A1 --group-separator=~ one|\\t f', 'one fig|Two figs|~|\tfig fig|'],
  ['-A1 --no-group-separator one|\\t f', 'one fig|Two figs|\tfig fig|'],
  ['-nA1 --context-separator=+ Two f', '2:Two figs|3+plum|'],

  ['-Hnkb figs f', 'f:2:5:12:Two figs|'],
  ['-nT plum g', '     1:\tplum|'],
  ['-l0 plum g', /^g\0/],
  ['-Hn --separator=; plum g', 'g;1;plum|'],
  ['-rl --path-separator=+ x t/sub', 't+sub+c.js|'],
  ['-k --tabs=4 -K4, fig f', '5:\tfig fig|'],
  ['--pretty=always plum g', red('plum')],
  ['-+ plum f g', 'f|plum||g|plum||'],
  ['--break plum f g', 'f:plum||g:plum||'],
  ['-l^ -Opy x t', '|t/|╰╴b.py||'],
  ['--color=always plum g', red('plum')],
  ['--color=always --colors=mt=34 plum g', /\x1b\[34mplum/],
  ['--tag=<,> fig -m1 f', 'one <fig>|'],
  ['-H --color=always --hyperlink plum g', /\x1b\]8;;file:\/\//],
  ['--width=3 plum g', /^plu(?!m)/],
  ['--pager=false --line-buffered --mmap plum g', 'plum|'],

  ['--json plum g', /"match": "plum"/],
  ['--jsonl plum g', /^\{"type":"begin"/],
  ['--xml plum g', /<match>plum<\/match>/],
  ['--csv fig formula', '"\'=fig"|'],
  ['--csv=raw fig formula', '"=fig"|'],
  ['--cpp plum g', /"plum"/],
  ['--format-begin=[ --format-open=( --format=%n --format-close=) --format-end=] plum f g', '[(3)(1)]'],
  ['-P --replace=%2%1 (pl)(um) g', 'umpl|'],
  ['-P --replace=%1 --replace-text=%1$1%20%[% (pl)um g', '%1$1%20%[%|'],
  ['-P --replace-text=x --replace=%1 (pl)um g', 'pl|'],

  ['--place plum g', 'plum|'],
  ['--show-function plum g', 'plum|'],
  ['--function-context plum g', 'plum|'],
  ['-z fig f.gz', 'zipped fig|'],
  ['-zh --zmax=2 fig ff.gz', /deep fig\n$/],
  [`--filter='*:"${process.execPath}" -p 6*7' 42 g`, '42|'],
  [`--filter='sh:"${process.execPath}" -p 6*7' --filter-magic-label=sh:#! 42 t/run`, '42|'],
  ['--encoding=CP1251 caf latin', 'cafй|'],
  ['-00 plum zeros', 'plum\0'],
  ['fig bin', 'Binary file bin matches|'],
  ['-I fig bin', ''],
  ['-a fig bin', 'fig\0|'],
  ['-X plum g', /70 6c 75 6d/],
  ['-Wh fig|plum bin g', /66 69 67[^]*\nplum\n/],
  ['--hexdump=1h plum g', /706c756d/],
  ['--binary-files=text fig bin', 'fig\0|'],
];

for (const [line, expected] of CASES) {
  test.serial(`ug ${line.replaceAll(process.execPath, 'node')}`, async (t) => {
    const { stdout, stderr } = await runInProcess('ug', words(line), { cwd });
    if (typeof expected === 'string') t.is(stdout.replaceAll('\n', '|'), native(expected), stderr);
    else t.regex(stdout, expected, stderr);
  });
}

const LINK_CASES = [
  ['-rl x links', ''],
  ['-rSl x links', 'links/file|'],
  ['-Rl x links', 'links/file|links/folder/c.js|'],
  ['-rpl x links/folder', ''],
];

for (const [line, expected] of LINK_CASES) {
  testWith('symlinks')(`ug ${line}`, async (t) => {
    const files = { a: 'x\n', 'sub/c.js': 'x\n', 'links/file': { link: '../a' }, 'links/folder': { link: '../sub' } };
    const { stdout, stderr } = await runInProcess('ug', words(line), { files });
    t.is(stdout.replaceAll('\n', '|'), native(expected), stderr);
  });
}

test('every option is in a case above, or in another test of the command', (t) => {
  const used = [...CASES, ...LINK_CASES].flatMap(([line]) => parseArguments(words(line), UGREP_GRAMMAR).occurrences);
  const tests = fs
    .readdirSync('test', { recursive: true })
    .filter((name) => /^(cli|options|git|walk)\W.*\.js$/.test(name));
  const text = tests.map((name) => fs.readFileSync(path.join('test', name), 'utf8')).join();
  const unused = UGREP_GRAMMAR.options.filter((option) => !used.some((use) => use.option === option));
  t.deepEqual(
    unused.map(nameOf).filter((name) => !text.includes(name)),
    [],
  );
});
