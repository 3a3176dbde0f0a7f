// The ripgrep dialect. Each expected output is ripgrep 15's, which is checked too where UGREP_TEST_RG names it.
import test from 'ava';
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { RIPGREP_GRAMMAR } from '../../build/cli/dialects/ripgrep/arguments.js';
import { runInProcess, words } from '../support/in-process.js';
import { REAL_RIPGREP, runSpawnRg, withoutTimes } from '../support/ripgrep.js';
import { cleanEnvironment, makeTree, native, ROOT, run, testWith } from '../support/run.js';

const r = String.raw;
const cwd = makeTree({
  f: 'one fig\nTwo figs\nplum\n\tfig fig\n',
  crlf: 'fig\r\nplum',
  bin: 'fig\n\0fig\n',
  zeros: 'a\nfig\0plum\0',
  wide: Buffer.from('\ufefffig é\n', 'utf16le'),
  latin: Buffer.from('caf\xe9\n', 'latin1'),
  'f.gz': gzipSync('zipped fig\n'),
  patterns: 'one\r\npl.m\n',
  empty: '',
  config: '# a comment\n\n  --ignore-case  \n--replace\nX\n',
  'late/big': `fig\n${'-\n'.repeat(40_000)}\0fig\n`,
  't/.git/HEAD': '',
  't/.gitignore': '*.log\n',
  't/.ignore': '!kept.log\nb.ts\n',
  't/.h': 'x\n',
  't/a.js': 'x\n',
  't/b.ts': 'x\n',
  't/c.log': 'x\n',
  't/kept.log': 'x\n',
  't/z.bin': 'x\0',
});

const NOTICE = r`(found "\0" byte around offset`;

// The arguments, the output with `|` for each newline and `‹›` around colour codes, and the status if it is not 0.
const CASES = [
  ['-n fig f', '1:one fig|2:Two figs|4:\tfig fig|'],
  ['-iSs two f', '', 1],
  ['-So two f', 'Two|'],
  ['-xw fig f -c', '2|'],
  ['-o fi|fig crlf', 'fi|'],
  ['-f patterns f', 'one fig|plum|'],
  ['-vcf empty f', '4|'],
  ['-e= -c f', '4|'],
  ['-m=1 -A2 -n fig f', '1:one fig|2:Two figs|3-plum|'],
  ['-P -m1 -A1 -n fig f', '1:one fig|2-Two figs|'],
  ['--stop-on-nonmatch -m1 -A1 -n fig f', '1:one fig|2-Two figs|'],
  ['--null-data -m1 -A1 -n fig|plum zeros', '1:a|fig\x002-plum\0'],
  ['-A0 -C1 plum f', 'Two figs|plum|'],
  ['-C1 --passthru -n plum crlf', '1-fig\r|2:plum|'],
  ['--stop-on-nonmatch -c fig f', '2|'],
  [r`-A1 --context-separator=\t= one|\t f`, 'one fig|Two figs|\t=|\tfig fig|'],
  ['--heading plum f crlf', 'f|plum||crlf|plum|'],
  ['-0 -b plum f crlf', 'f\x0017:plum|crlf\x005:plum|'],
  [r`--vimgrep fig\b f`, 'f:1:5:one fig|f:4:2:\tfig fig|f:4:6:\tfig fig|'],
  [r`-r <$2$$|$w|${'$'}{1}x|$1x> (?<w>o)(ne) f`, '<ne$|o|ox|> fig|'],
  ['--trim -M8 fig f', 'one fig|[Omitted long matching line]|fig fig|'],
  ['-M5 --max-columns-preview --column ig f -m1', '1:6:one f [... 1 more match]|'],
  ['--crlf g$|m$ crlf', 'fig\r|plum\r|'],
  ['--null-data -c fig|plum zeros', '2\0'],
  ['-p -H plum f', '‹0›‹35›f‹0›|‹0›‹32›3‹0›:‹0›‹1›‹31›plum‹0›|'],
  ['--color=always --colors=match:none --colors=match:bg:1,2,0x3 lu f', 'p‹0›‹48;2;1;2;3›lu‹0›m|'],
  [r`-Un s\nplum\n f`, '2:Two figs|3:plum|'],
  [r`-U -r _ \n\t f`, 'plum_fig fig|'],
  [r`-Uc \s f`, '8|'],
  [r`-Uo -m1 one\s|fig f`, 'one |fig|'],
  [r`-U -r _ \r\n|^ crlf`, '_fig_plum|'],
  ['-U --multiline-dotall -o s.p f', 's|p|'],
  ['--engine=auto -o (?<=e.)fig f', 'fig|'],
  ['-PF -c . f', '', 1],
  ['-co fig f', '4|'],
  [
    '--stats -v fig f',
    'plum||0 matches|1 matched lines|1 files contained matches|1 files searched|5 bytes printed|31 bytes searched|' +
      '0 seconds spent searching|0 seconds total|',
  ],
  ['-c --include-zero one f crlf', 'f:1|crlf:0|'],
  ['--json -l one f crlf', 'f|'],
  ['--files-without-match -q fig f', '', 1],
  ['fig bin', `binary file matches ${NOTICE} 4)|`],
  ['-a fig bin', 'fig|\0fig|'],
  ['fig late', `late/big:fig|late/big: WARNING: stopped searching binary file after match ${NOTICE} 80004)|`],
  ['-c fig late', '', 1],
  ['-b é wide', '0:fig é|'],
  ['caf. latin', '', 1],
  ['-E latin1 caf. latin', 'café|'],
  ['-z fig f.gz', 'zipped fig|'],
  ['-l x t', 't/a.js|t/kept.log|'],
  ['-lu x t', 't/a.js|t/b.ts|t/c.log|t/kept.log|'],
  ['-luuu x t', 't/.h|t/a.js|t/b.ts|t/c.log|t/kept.log|t/z.bin|'],
  ['-l --no-ignore --ignore-vcs x t', 't/a.js|t/b.ts|'],
  ['--files -g *.ts -g *.js -g !a* t', 't/b.ts|'],
  ['--files --type-add w:*.log --type-add v:include:w,js -tv -0 --path-separator : t', 't:a.js\0t:kept.log\0'],
  ['--files -q -tgo t', '', 1],
  ['fig gone crlf', 'crlf:fig\r|', 2],
  ['-q fig crlf gone', ''],
  [
    '--stats fig f crlf -c',
    'f:3|crlf:1||5 matches|4 matched lines|2 files contained matches|2 files searched|0 bytes printed|40 bytes searched|' +
      '0 seconds spent searching|0 seconds total|',
  ],
];

const readable = (text) =>
  withoutTimes(text)
    .replace(/\x1b\[([\d;]*)m/g, '‹$1›')
    .replaceAll('\n', '|');

for (const [line, expected, expectedStatus = 0] of CASES) {
  test.serial(`rg ${line}`, async (t) => {
    const args = ['--sort=path', ...words(line)];
    const results = [await runInProcess('rg', args, { cwd }), await runSpawnRg(args, cwd)];
    if (REAL_RIPGREP) results.push(spawnSync(REAL_RIPGREP, args, { cwd, env: cleanEnvironment(), encoding: 'utf8' }));
    for (const { stdout, status } of results)
      t.deepEqual([readable(stdout), status], [native(expected), expectedStatus]);
    t.is(results[0].stderr !== '', expectedStatus === 2, results[0].stderr);
  });
}

for (const [line, message] of [
  ['a( f', 'rg: regex parse error:\n    (?:a()\n    ^\nerror: unclosed group\n'],
  [r`(a)\1 f`, '--pcre2'],
  [r`a\nb f`, '--multiline'],
  [r`\x00 f`, '--text'],
  ['-P a( f', 'PCRE2: error compiling pattern'],
  ['--engine=auto (?<=a f', 'either the default regex engine or with PCRE2'],
  ['-g [ a', "error parsing glob '['"],
  ['-g *.none a', 'No files were searched'],
  ['a gone', 'gone: No such file or directory (os error 2)'],
  ['--hiden', 'unrecognized flag --hiden; did you mean --hidden'],
  ['-uuuu a', 'up to 3 times'],
  ['-tnone a', 'unrecognized file type: none'],
  ['--type-add a.b:x a', 'invalid definition'],
  ['-E none2 a', 'unknown encoding: none2'],
  ['--max-filesize 1T a', 'invalid size'],
  ['--colors match:fg:300 a', "unrecognized color '300'"],
  ['--hyperlink-format x:{line} a', '{path}'],
  ['-n', 'at least one pattern'],
]) {
  test.serial(`rg ${line} fails`, async (t) => {
    const { stdout, stderr, status } = await runInProcess('rg', words(line), { cwd });
    t.deepEqual([stdout, status], ['', 2]);
    t.true(stderr.includes(message), stderr);
  });
}

test.serial('--json prints events, and adds up the statistics of all threads', (t) => {
  const files = Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`f${i}`, 'a a\nb\n'.repeat(i % 3)]));
  const { stdout } = run('rg', ['--json', '-j2', '-r', 'X', 'a'], { files });
  const events = stdout
    .trimEnd()
    .split('\n')
    .map((row) => JSON.parse(row));
  t.deepEqual(events[1].data.submatches[1], { match: { text: 'a' }, replacement: { text: 'X' }, start: 2, end: 3 });
  t.like(events.at(-1).data.stats, { searches: 300, searches_with_match: 200, matched_lines: 300, matches: 600 });
});

test('the parts of a large file get one heading, and the gaps between them', (t) => {
  const files = { big: `${'-'.repeat(99)}\n`.repeat(5000).concat('fig\n').repeat(60) };
  const { stdout } = run('rg', words('-a -j2 -H --heading -B1 fig big'), { files });
  t.is(
    stdout,
    `big\n${Array(60)
      .fill(`${'-'.repeat(99)}\nfig\n`)
      .join('--\n')}`,
  );
});

test.serial('RIPGREP_CONFIG_PATH comes before the arguments, and no .ugrep is read', async (t) => {
  const search = async (line, file = 'config') =>
    await runInProcess('rg', words(line), { cwd, env: { RIPGREP_CONFIG_PATH: file } });
  t.like(await search('two f'), { stdout: 'X figs\n' });
  t.like(await search('-s two f'), { status: 1 });
  t.like(await search('--no-config Two f'), { stdout: 'Two figs\n' });
  t.like(await search('Two f', 'gone'), { stdout: 'Two figs\n', status: 0 });
  t.like(await search('--no-messages Two f', 'gone'), { stderr: '', status: 0 });
  t.like(await runInProcess('rg', ['a'], { files: { '.ugrep': 'line-number\n', f: 'a\n' } }), { stdout: 'f:a\n' });
});

test.serial("--version starts with ripgrep's, and names this package on the same line", async (t) => {
  t.regex((await runInProcess('rg', ['--version'], { cwd })).stdout, /^ripgrep 15\.0\.0 \(ugrep-ts [\d.]+\)\n/);
});

test.serial('a terminal gets headings, numbers and colours', async (t) => {
  const show = async (env) =>
    readable((await runInProcess('rg', ['x', '-tjs', 't'], { cwd, columns: 80, env })).stdout);
  t.is(await show({ TERM: 'xterm' }), native('‹0›‹35›t/a.js‹0›|‹0›‹32›1‹0›:‹0›‹1›‹31›x‹0›|'));
  t.is(await show({ TERM: 'xterm', NO_COLOR: '' }), native('t/a.js|1:x|'));
});

test.serial('hyperlinks hold the real path, the line and the column', async (t) => {
  const root = makeTree({ 'a b': '-x\n' });
  const { stdout } = await runInProcess('rg', words('--color=always --hyperlink-format=vscode --column x'), {
    cwd: root,
  });
  t.true(stdout.startsWith(`\x1b]8;;vscode://file${pathToFileURL(root).pathname}/a%20b:1:2\x1b\\`), stdout);
});

test.serial('every option is in the help, the man page and the completions', async (t) => {
  const names = RIPGREP_GRAMMAR.options.flatMap(({ longs }) => longs);
  for (const line of [
    '-h',
    '--help',
    ...['man', 'complete-bash', 'complete-zsh', 'complete-fish', 'complete-powershell'].map(
      (kind) => `--generate=${kind}`,
    ),
  ]) {
    const text = (await runInProcess('rg', [line], { cwd })).stdout.replaceAll('\\-', '-');
    t.deepEqual(
      names.filter((name) => !text.includes(name)),
      [],
      line,
    );
  }
});

(REAL_RIPGREP ? test.serial : test.skip)(
  "ripgrep's own flags and types are all known (needs UGREP_TEST_RG)",
  async (t) => {
    const ask = (...args) => spawnSync(REAL_RIPGREP, args, { encoding: 'utf8' }).stdout;
    const typesIn = (list) => Object.fromEntries(list.match(/.+/g).map((row) => row.split(': ')));
    // We also have the types that later releases of ripgrep 15 added.
    t.like(typesIn((await runInProcess('rg', ['--type-list'], { cwd })).stdout), typesIn(ask('--type-list')));
    for (const flag of /opts="(.*?) <PATTERN>/.exec(ask('--generate=complete-bash'))[1].split(' ')) {
      t.notRegex((await runInProcess('rg', [flag, '-V'], { cwd })).stderr, /unrecognized flag/);
    }
  },
);

test('a link named rg, --dialect=rg and dist/rg.cjs speak it, and read piped input', (t) => {
  const expected = { stdout: '<stdin>:a\n', status: 0 };
  t.like(run('rg', ['-H', 'a'], { input: 'a\nb\n' }), expected);
  t.like(run('ug', ['--dialect=rg', '-H', 'a'], { input: 'a\nb\n' }), expected);
  t.like(
    spawnSync(process.execPath, [path.join(ROOT, 'dist/rg.cjs'), '-H', 'a'], { input: 'a\nb\n', encoding: 'utf8' }),
    expected,
  );
  t.like(run('rg', ['-f-'], { input: 'a\n', files: { f: 'a\n' } }), { stdout: 'f:a\n' });
});

testWith('posix')('dist/rg.cjs runs as a program', (t) => {
  t.is(spawnSync(path.join(ROOT, 'dist/rg.cjs'), ['a'], { input: 'a\nb\n', encoding: 'utf8' }).stdout, 'a\n');
});

testWith('rev')('--pre searches what a program prints, for the files of --pre-glob', (t) => {
  t.like(run('rg', words('--pre rev --pre-glob *.r ab'), { files: { 'a.r': 'ba\n', b: 'ba\n' } }), {
    stdout: 'a.r:ab\n',
  });
});
