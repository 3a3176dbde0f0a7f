// The workloads, as shell commands that run in the corpus folder. A name starts with its group.
//
// command         ours
// peers           what it is timed against, by label
// bar             the highest ratio to the fastest peer that passes; with no peers, the most seconds
// withoutStart    Node's own start is taken off our time, and off a peer's if that is ours too
// unlike          the peers print something else, so the outputs are not compared
// timesItself     the commands print their own milliseconds on standard error
// before, after   commands around the measurement; what `after` prints is noted beside the result

const RG = 'rg --no-mmap --no-ignore';
// GNU grep holds the globs against the operand too, which may lie in `.cache`.
const GREP_TREE = `grep -r --exclude='.*' --exclude-dir='.[!c]*'`;

/** A search whose arguments mean the same to all four programs. */
function ofFile(name, bar, args, grepSyntax = '-E') {
  const peers = { rg: `${RG} --include-zero ${args}`, ugrep: `ugrep ${args}`, grep: `grep ${grepSyntax} ${args}` };
  return { name, bar, command: `ug ${args}`, peers };
}

/** The same for a tree. ripgrep needs no flags to recurse and to skip binary files. */
function ofTree(name, bar, args) {
  const peers = { rg: `${RG} ${args}`, ugrep: `ugrep -rI ${args}`, grep: `${GREP_TREE} -IE ${args}` };
  return { name, bar, command: `ug -rI ${args}`, peers };
}

function againstUgrep(name, bar, args, others = {}) {
  return { name, bar, command: `ug ${args}`, peers: { ...others, ugrep: `ugrep ${args}` } };
}

const cliff = (workload) => ({ ...workload, withoutStart: true });

function piped({ command, peers, ...rest }, source) {
  const fed = Object.entries(peers).map(([label, peer]) => [label, `${source} | ${peer}`]);
  return { ...rest, command: `${source} | ${command}`, peers: Object.fromEntries(fed) };
}

/** Ten times the input may take ten times as long, and a little more for noise. */
function scaling(name, commandFor, small = '$MADE/tenth.txt', large = 'big.txt') {
  const peers = { 'a tenth': commandFor(small) };
  return { name, bar: 12, command: commandFor(large), peers, withoutStart: true, unlike: true };
}

const indexed = (flags, folder) => ({
  before: `ugrep-indexer -q ${flags} ${folder}`,
  after: `ugrep-indexer -qd ${folder}`,
});

export const WORKLOADS = [
  ofTree('tree-literal', 1, '-n PM_RESUME linux'),
  againstUgrep('tree-gitignore', 1, `-rnIw --ignore-files '[A-Z]+_SUSPEND' linux`, {
    rg: `rg --no-mmap --no-require-git -nw '[A-Z]+_SUSPEND' linux`,
  }),
  againstUgrep('tree-types', 1, '-rl -Oc,h TODO linux', {
    rg: `${RG} -l -g '*.c' -g '*.h' TODO linux`,
    grep: `grep -rl --include='*.[ch]' TODO linux`,
  }),
  ofTree('tree-icase', 1, `-ni 'ERR_SYS|PME_TURN_OFF|LINK_REQ_RST|CFG_BME_EVT' linux`),
  ofTree('tree-dense', 1, '-nw return linux'),

  ofFile('file-literal', 1.8, '-c PM_RESUME big.txt'),
  ofFile('file-alternation', 2, `-c 'Sherlock|Holmes|Watson' big.txt`),
  ofFile('file-inner', 1.5, `-n '[A-Z][a-z]+ny' big.txt`),
  ofFile('file-dense', 1, '-n the big.txt'),
  ofFile('file-words', 0.8, '-cFf words.lst big.txt', ''),
  ofFile('file-no-literal', 0.4, String.raw`-c '\w{5}\s\w{5}\s\w{5}' big.txt`),
  // The same kind, but with no row of classes to look for either.
  ofFile('file-dfa-alone', 0.4, String.raw`-c '\w+\s+\w+\s+\w+\s+\w+\s+\w+' big.txt`),

  againstUgrep('archive-tgz', 1, `-zc 'FIXME|TODO' src.tar.gz`),
  againstUgrep('archive-zip', 1, `-zc 'FIXME|TODO' src.zip`),
  againstUgrep('archive-zst', 2, `-zc 'FIXME|TODO' src.tar.zst`),

  {
    name: 'small',
    bar: 1.5,
    command: 'ug -rn TODO linux/security',
    peers: { node: 'node $PROJECT/bench/empty.cjs' },
    unlike: true,
  },

  againstUgrep('pattern-boolean', 1.5, `-n --bool 'mutex lock -unlock' big.txt`),
  againstUgrep('pattern-multiline', 1.5, String.raw`-n 'kfree\(\w+\);\n\treturn NULL;' big.txt`),
  againstUgrep('pattern-fuzzy', 1.5, '-c -Z1 PM_RESUME big.txt'),
  {
    name: 'pattern-lookbehind',
    bar: 2,
    command: String.raw`ug -cP '(?<=struct )mutex\b' big.txt`,
    peers: { rg: String.raw`${RG} -cP '(?<=struct )mutex\b' big.txt` },
  },
  { name: 'pattern-100k-strings', bar: 1, command: 'ug -cFf $MADE/many.lst words.lst', peers: {} },

  againstUgrep('output-json', 1.5, '-n --json the big.txt'),
  againstUgrep('output-format', 1.5, `--format='%n:%k:%O%~' the big.txt`),

  {
    name: 'library-warm',
    bar: 1,
    command: 'node $PROJECT/bench/library.js searcher TODO linux/security',
    peers: { 'rg --json': 'node $PROJECT/bench/library.js ripgrep TODO linux/security' },
    timesItself: true,
  },

  {
    name: 'index-build',
    bar: 30,
    command: 'ugrep-indexer -qf linux',
    peers: {},
    after: `tree=$(du -sb --exclude=.ugrep-index linux | cut -f1)
      awk "BEGIN { printf \\"the index is %.1f%% of the tree (bar: 10%%)\\", 100 * $(wc -c < linux/.ugrep-index) / $tree }"
      ugrep-indexer -qd linux`,
  },
  { name: 'index-unchanged', bar: 2, command: 'ugrep-indexer -q linux', peers: {}, ...indexed('', 'linux') },
  {
    name: 'index-literal',
    bar: 0.85,
    command: 'ug --index -rnI PM_RESUME linux',
    peers: { rg: `${RG} -n PM_RESUME linux` },
    ...indexed('', 'linux'),
  },
  {
    name: 'index-tarballs',
    bar: 0.2,
    command: 'ug --index -zrn causation $MADE/tarballs',
    peers: { 'no index': 'ug -zrn causation $MADE/tarballs' },
    ...indexed('-z', '$MADE/tarballs'),
  },

  ...[
    ofFile('cliff-cyrillic-icase', 2, '-ci шерлок $MADE/cyrillic.txt'),
    ofFile('cliff-cyrillic-word', 2, '-cw шерлок $MADE/cyrillic.txt'),
    ofFile('cliff-cyrillic-classes', 2, String.raw`-c '\w{5}\s\w{5}\s\w{5}' $MADE/cyrillic.txt`),
    ofFile('cliff-greek-icase-word', 2, '-ciw θάλασσα $MADE/greek.txt'),
    ofFile('cliff-invert', 2, '-v the big.txt'),
    ofFile('cliff-context', 2, '-n -C3 mutex_lock big.txt'),
    ofFile('cliff-only-words', 2, String.raw`-o '\w+' $MADE/tenth.txt`),
    ofFile('cliff-empty-lines', 2, `-c '^$' big.txt`),
    ofFile('cliff-trailing-blanks', 2, String.raw`-n '\s+$' big.txt`),
    ofFile('cliff-counted', 2, `-c '.{0,80}x.{0,80}' big.txt`),
    ofFile('cliff-bits', 2, `-c '[01]*1[01]{20}' $MADE/bits.txt`),
    ofFile('cliff-beyond-ascii', 2, String.raw`-c '[^\x00-\x7F]' big.txt`, '-P'),
    ofFile('cliff-decimals', 2, String.raw`-c '\d+\.\d+' big.txt`, '-P'),
    ofFile('cliff-only-behind', 2, String.raw`-oP '(?<=#define )\w+' big.txt`, ''),
    againstUgrep('cliff-blank-lines', 2, String.raw`-n '[\s\n]+kobject_put' big.txt`),
    ofFile('cliff-one-line', 2, `-o '"name":"nee[a-z]+"' $MADE/line.json`),
    ofTree('cliff-tiny-files', 2, '-n TODO $MADE/tiny-200k'),
    ofTree('cliff-node-modules', 2, '-n TODO $PROJECT/node_modules/'),
    piped(ofFile('cliff-pipe', 2, '-c PM_RESUME'), 'cat big.txt big.txt | head -c 1000000000'),
    againstUgrep('cliff-utf16', 2, '-c mutex_lock $MADE/utf16.txt', { rg: `${RG} -c mutex_lock $MADE/utf16.txt` }),
  ].map(cliff),

  ofFile('parallel-inner', 1.5, `-n '[A-Z][a-z]+ny' $MADE/five-times.txt`),

  scaling('scale-dense', (file) => `ug -n the ${file}`),
  scaling('scale-no-literal', (file) => String.raw`ug -c '\w{5}\s\w{5}\s\w{5}' ${file}`),
  scaling('scale-context', (file) => `ug -n -C3 return ${file}`),
  scaling('scale-pipe', (file) => `cat ${file} | ug -n the`),
  scaling('scale-files', (folder) => `ug -rn TODO ${folder}`, '$MADE/tiny-20k', '$MADE/tiny-200k'),
];
