// The workloads, as shell commands that run in the corpus folder. A name starts with its group.
//
// command         ours
// peers           what it is timed against, by label
// bar             the highest ratio to the fastest peer that passes; with no peers, the most seconds
// slack           a row that is within this many milliseconds of its peer passes, whatever its ratio
// withoutStart    Node's own start is taken off our time, and off a peer's if that is ours too
// expected        for peers that do other work: by label ('ours' too), an untimed command that prints the right lines
// isComparable    false if no other program prints these lines
// filter          a command that every output goes through before it is compared
// timesItself     a script of ours prints its own milliseconds on standard error
// before, after   commands around the measurement; what `after` prints is noted beside the result
import { EVERYDAY, FEATURES } from './features.js';
import { INTERFACES } from './interfaces.js';
import { againstUgrep, ofFile, ofTree, RG, ripgrepOnFile, withoutStart } from './peers.js';

/** The highest geometric mean of the ratios in a group that passes. */
export const GROUP_BARS = { many: 1, feature: 1.2 };

const archive = (name, file) => againstUgrep(name, `-zc 'FIXME|TODO' ${file}`);

function piped(name, source, args) {
  const peers = {
    rg: `${source} | ${RG} --include-zero ${args}`,
    ugrep: `${source} | ugrep ${args}`,
    grep: `${source} | grep ${args}`,
  };
  return { name, command: `${source} | ug ${args}`, peers };
}

/** Ten times the input may take ten times as long, and a little more for noise. ripgrep checks both outputs. */
function scaling(name, commandFor, small = '$MADE/tenth.txt', large = 'big.txt', ug = 'ug') {
  const peers = { 'a tenth': commandFor(ug, small) };
  const expected = { ours: commandFor(RG, large), 'a tenth': commandFor(RG, small) };
  return { name, bar: 12, command: commandFor(ug, large), peers, expected, withoutStart: true };
}

/** A tree row in ripgrep's dialect, against the same search in our own. */
function inRipgrepDialect(name, args) {
  return { name, command: `ug --dialect=rg --no-ignore ${args}`, peers: { ug: `ug -rI ${args}` } };
}

const inRepository = (command) => `cd $MADE/repository && ${command}`;

function againstGit(name, args, gitArgs) {
  return { name, command: inRepository(`ug ${args}`), peers: { git: inRepository(`git grep ${gitArgs}`) } };
}

/** A text whose encoding has to be detected, against the same text in UTF-8. */
function legacy(name, args, file, utf8File, filter) {
  const peers = { 'UTF-8': `ug ${args} $MADE/${utf8File}` };
  return { name, command: `ug ${args} $MADE/${file}`, peers, filter };
}

const indexed = (flags, folder) => ({
  before: `ugrep-indexer -q ${flags} ${folder}`,
  after: `ugrep-indexer -qd ${folder}`,
});

const MANY_MATCHES = [
  ofFile('many-only', `-no 'in[a-z]*' code.txt`),
  ofFile('many-icase-words', `-wino 'and|not|data' docs.txt`),
  ofFile('many-numbers', `-o '[0-9]+' code.txt`),
  ofFile('many-color', String.raw`-n --color=always 'dev\w*' code.txt`),
  againstUgrep('many-replace', '-n --replace=Y int code.txt', ripgrepOnFile('-n --replace=Y int code.txt')),
  {
    name: 'many-jsonl',
    command: 'ug --jsonl static code.txt',
    peers: ripgrepOnFile('--json static code.txt'),
    filter: `grep '^{"type":"match"'`,
  },
  againstUgrep('many-multiline', String.raw`-n ';\n\}' code.txt`, ripgrepOnFile(String.raw`-nU ';\n\}' code.txt`)),
  ofFile('many-word-list', '-owiFf words.lst code.txt', ''),
  ofFile('many-lookbehind', String.raw`-oP '(?<=->)\w+' code.txt`, ''),
  ofFile('many-backreferences', String.raw`-cP '([a-z])([a-z])\2\1' code.txt`, ''),
  ofFile('many-recursion', String.raw`-oP '\[(?:[^][\n]++|(?R))*\]' code.txt`, ''),
].map((workload) => ({ ...withoutStart(workload), bar: 1.5 }));

export const WORKLOADS = [
  ofTree('tree-literal', '-n PM_RESUME linux'),
  againstUgrep('tree-gitignore', `-rnIw --ignore-files '[A-Z]+_SUSPEND' linux`, {
    rg: `rg --no-require-git -nw '[A-Z]+_SUSPEND' linux`,
  }),
  againstUgrep('tree-types', '-rl -Oc,h TODO linux', {
    rg: `${RG} -l -g '*.c' -g '*.h' TODO linux`,
    grep: `grep -rl --include='*.[ch]' TODO linux`,
  }),
  ofTree('tree-icase', `-ni 'ERR_SYS|PME_TURN_OFF|LINK_REQ_RST|CFG_BME_EVT' linux`),
  ofTree('tree-dense', '-nw return linux'),

  ofFile('file-literal', '-c PM_RESUME big.txt'),
  ofFile('file-alternation', `-c 'Sherlock|Holmes|Watson' big.txt`),
  ofFile('file-inner', `-n '[A-Z][a-z]+ny' big.txt`),
  ofFile('file-dense', '-n the big.txt'),
  ofFile('file-words', '-cFf words.lst big.txt', ''),
  ofFile('file-no-literal', String.raw`-c '\w{5}\s\w{5}\s\w{5}' big.txt`),
  // Like the last, but with no fixed-length run of classes for a prefilter to find.
  ofFile('file-dfa-alone', String.raw`-c '\w+\s+\w+\s+\w+\s+\w+\s+\w+' big.txt`),

  archive('archive-tgz', 'src.tar.gz'),
  archive('archive-zip', 'src.zip'),
  archive('archive-zst', 'src.tar.zst'),

  {
    name: 'small',
    command: 'ug -rn TODO linux/security',
    peers: { node: 'node $PROJECT/bench/empty.cjs' },
    expected: { ours: `${RG} -n TODO linux/security` },
  },

  ...EVERYDAY,
  ...FEATURES,
  ...MANY_MATCHES,

  againstUgrep('pattern-boolean', `-n --bool 'mutex lock -unlock' big.txt`),
  againstUgrep('pattern-multiline', String.raw`-n 'kfree\(\w+\);\n\treturn NULL;' big.txt`),
  againstUgrep('pattern-fuzzy', '-c -Z1 PM_RESUME big.txt'),
  {
    name: 'pattern-lookbehind',
    command: String.raw`ug -cP '(?<=struct )mutex\b' big.txt`,
    peers: ripgrepOnFile(String.raw`-cP '(?<=struct )mutex\b' big.txt`),
  },
  { name: 'pattern-100k-strings', command: 'ug -cFf $MADE/many.lst words.lst', peers: {} },

  againstUgrep('output-json', '-n --json the big.txt'),
  againstUgrep('output-format', `--format='%n:%k:%O%~' the big.txt`),

  inRipgrepDialect('dialect-literal', '-n PM_RESUME linux'),
  inRipgrepDialect('dialect-icase', `-ni 'ERR_SYS|PME_TURN_OFF|LINK_REQ_RST|CFG_BME_EVT' linux`),
  inRipgrepDialect('dialect-dense', '-nw return linux'),
  {
    name: 'dialect-files',
    bar: 1.5,
    command: 'ug --dialect=rg --files --no-require-git linux',
    peers: { rg: 'rg --files --no-require-git linux' },
  },

  againstGit('git-tracked', '--tracked -nI PM_RESUME', '-nI PM_RESUME'),
  againstGit('git-rev', '--rev=HEAD -nI PM_RESUME', '-nI PM_RESUME HEAD'),
  againstGit('git-tracked-regex', `--tracked -nIw '[A-Z]+_SUSPEND'`, `-nIwE '[A-Z]+_SUSPEND'`),
  againstGit('git-rev-regex', `--rev=HEAD -nIw '[A-Z]+_SUSPEND'`, `-nIwE '[A-Z]+_SUSPEND' HEAD`),
  {
    name: 'git-ignore',
    command: inRepository(`ug -rnIw --ignore-files '[A-Z]+_SUSPEND'`),
    bar: 1.05,
    peers: { 'no index': inRepository(`GIT_INDEX_FILE=none ug -rnIw --ignore-files '[A-Z]+_SUSPEND'`) },
  },

  legacy('legacy-cyrillic', '-n шерлок', 'windows-1251.txt', 'cyrillic.txt'),
  legacy('legacy-japanese', '-n ねこです', 'shift-jis.txt', 'japanese.txt'),
  legacy('legacy-jsonl', '--jsonl ねこです', 'shift-jis.txt', 'japanese.txt', `grep -o '"lines":.*'`),
  legacy('legacy-tree', '-rhn шерлок', 'windows-1251-tree', 'cyrillic-tree'),

  ...INTERFACES,

  {
    name: 'index-build',
    command: 'ugrep-indexer -qf linux',
    peers: {},
    after: `tree=$(du -sb --exclude=.ugrep-index linux | cut -f1)
      awk "BEGIN { printf \\"the index is %.1f%% of the tree\\", 100 * $(cat linux/.ugrep-index/* | wc -c) / $tree }"
      ugrep-indexer -qd linux`,
  },
  { name: 'index-unchanged', command: 'ugrep-indexer -q linux', peers: {}, ...indexed('', 'linux') },
  {
    name: 'index-literal',
    bar: 0.65,
    command: 'ug --index -rnI PM_RESUME linux',
    peers: { rg: `${RG} -n PM_RESUME linux` },
    ...indexed('', 'linux'),
  },
  {
    name: 'index-tarballs',
    command: 'ug --index -zrn causation $MADE/tarballs',
    peers: { 'no index': 'ug -zrn causation $MADE/tarballs' },
    ...indexed('-z', '$MADE/tarballs'),
  },

  ...[
    ofFile('stress-cyrillic-icase', '-ci шерлок $MADE/cyrillic.txt'),
    ofFile('stress-cyrillic-word', '-cw шерлок $MADE/cyrillic.txt'),
    ofFile('stress-cyrillic-classes', String.raw`-c '\w{5}\s\w{5}\s\w{5}' $MADE/cyrillic.txt`),
    ofFile('stress-greek-icase-word', '-ciw θάλασσα $MADE/greek.txt'),
    ofFile('stress-invert', '-v the big.txt'),
    ofFile('stress-context', '-n -C3 mutex_lock big.txt'),
    ofFile('stress-only-words', String.raw`-o '\w+' $MADE/tenth.txt`),
    ofFile('stress-empty-lines', `-c '^$' big.txt`),
    ofFile('stress-trailing-blanks', String.raw`-n '\s+$' big.txt`),
    ofFile('stress-counted', `-c '.{0,80}x.{0,80}' big.txt`),
    ofFile('stress-bits', `-c '[01]*1[01]{20}' $MADE/bits.txt`),
    ofFile('stress-beyond-ascii', String.raw`-c '[^\x00-\x7F]' big.txt`, '-P'),
    ofFile('stress-decimals', String.raw`-c '\d+\.\d+' big.txt`, '-P'),
    ofFile('stress-only-behind', String.raw`-oP '(?<=#define )\w+' big.txt`, ''),
    againstUgrep('stress-blank-lines', String.raw`-n '[\s\n]+kobject_put' big.txt`),
    ofFile('stress-one-line', `-o '"name":"nee[a-z]+"' $MADE/line.json`),
    ofTree('stress-tiny-files', '-n TODO $MADE/tiny-200k'),
    ofTree('stress-node-modules', '-n TODO $PROJECT/node_modules/'),
    piped('stress-pipe', 'cat big.txt big.txt | head -c 1000000000', '-c PM_RESUME'),
    againstUgrep('stress-utf16', '-c mutex_lock $MADE/utf16.txt', ripgrepOnFile('-c mutex_lock $MADE/utf16.txt')),
  ].map(withoutStart),

  // The ratio is the share of a tree search that is listing and filtering its files.
  withoutStart({
    name: 'parallel-walk',
    command: 'ug --dialect=rg -j1 --no-ignore --files linux',
    peers: { 'the whole search': 'ug -J1 -rnI PM_RESUME linux' },
    expected: { ours: `${RG} --files linux`, 'the whole search': `${RG} -n PM_RESUME linux` },
  }),
  ofFile('parallel-inner', `-n '[A-Z][a-z]+ny' $MADE/five-times.txt`),

  scaling('scale-dense', (program, file) => `${program} -n the ${file}`),
  scaling('scale-no-literal', (program, file) => String.raw`${program} -c '\w{5}\s\w{5}\s\w{5}' ${file}`),
  scaling('scale-context', (program, file) => `${program} -n -C3 return ${file}`),
  scaling('scale-pipe', (program, file) => `cat ${file} | ${program} -n the`),
  scaling(
    'scale-files',
    (program, folder) => `${program} -n TODO ${folder}`,
    '$MADE/tiny-20k',
    '$MADE/tiny-200k',
    'ug -r',
  ),
];
