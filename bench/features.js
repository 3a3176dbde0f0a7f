// Everyday searches, and one search for each feature. workloads.js describes the fields of a workload.
import { againstUgrep, RG, ripgrepOnFile, withoutStart } from './peers.js';

/** A word in folders of 200 to 3,000 files, against only reading them. */
export const EVERYDAY = [
  ['crypto', 'scatterwalk_map', 'linux/crypto'],
  ['typescript', 'isCancelled', '$PROJECT/src'],
  ['javascript', 'getTokenBefore', '$PROJECT/node_modules/eslint/lib'],
  ['kernel', 'rcu_barrier', 'linux/kernel'],
  ['net', 'skb_orphan', 'linux/net'],
  ['perf', 'strlist__new', 'linux/tools/perf'],
].map(([name, word, folder]) => ({
  name: `everyday-${name}`,
  bar: 1.2,
  command: `ug -rn ${word} ${folder}`,
  peers: { 'reading the files': `node $PROJECT/bench/read-files.cjs ${folder}` },
  expected: { ours: `${RG} -n ${word} ${folder}` },
}));

const LARGE = { file: '$MADE/code-30.txt', prose: 'docs.txt', tree: 'linux/fs' };
const SMALL = { file: 'linux/fs/namei.c', prose: 'linux/Documentation/filesystems/vfs.rst', tree: 'linux/fs/nfs' };

function inRipgrepDialect(name, args, filter) {
  return { name, command: `ug --dialect=rg --no-ignore ${args}`, peers: { rg: `${RG} ${args}` }, filter };
}

/** For work that no peer does in the same way: the peer is what a user would run instead, and prints other lines. */
function insteadOf(name, args, peers) {
  return { name, command: `ug ${args}`, peers, isComparable: false };
}

/** Our frames put a comma after every file but the last, and the peers' files come in another order. */
const WITHOUT_COMMAS = `sed 's/,$//'`;

function featuresOn({ file, prose, tree }) {
  const gitGrep = (args) => ({ git: `cd ${tree} && git grep --no-index ${args}` });
  const accents = `'r[eèéêë]s[uùúûü]m[eèéêë]'`;
  return [
    againstUgrep('word', `-rnw dentry ${tree}`),
    againstUgrep('icase', `-rni 'page fault' ${tree}`),
    againstUgrep('invert', `-vc inode ${file}`),
    againstUgrep('count', `-rc spin_lock ${tree}`),
    againstUgrep('unmatched-files', `-rL GPL-2.0 ${tree}`),
    againstUgrep('types', `-rn -tc -g '!*super*' FIXME ${tree}`),
    againstUgrep('ignore-files', `-rn --ignore-files XXX ${tree}`),
    againstUgrep('context', `-rn -C2 kmem_cache_free ${tree}`),
    againstUgrep('columns', `-nkb return ${file}`),
    againstUgrep('ungroup', `-nu dev ${file}`),
    againstUgrep('max-count', `-rn -m2 struct ${tree}`),
    againstUgrep('only-context', `-on -C12 'err[a-z]*' ${file}`),
    againstUgrep('negative', `-c -e 'int' -N 'print\\w*' ${file}`),
    againstUgrep('boolean', `-n -% 'return err -ENOMEM' ${file}`),
    againstUgrep('boolean-files', `-rl -%% 'mutex_lock kfree -rcu' ${tree}`),
    againstUgrep('fuzzy', `-c -Z1 filesystem ${prose}`),
    againstUgrep('perl', `-rnP '\\bgoto (?!out)\\w+;' ${tree}`),
    againstUgrep('multiline', `-rn 'unlock\\(.*\\n\\s+return' ${tree}`),
    againstUgrep('heading-color', `-rn --heading --color=always 'inode->i_mode' ${tree}`),
    againstUgrep('tree', `-rl --tree --sort EINVAL ${tree}`),
    againstUgrep('format', `-r --format='%f:%n:%k:%o%~' EINVAL ${tree}`),
    { ...againstUgrep('json', `-rn --json EINVAL ${tree}`), filter: WITHOUT_COMMAS },
    againstUgrep('xml', `-rn --xml EINVAL ${tree}`),
    { ...againstUgrep('csv', `-rn --csv EINVAL ${tree}`), command: `ug -rn --csv=raw EINVAL ${tree}` },
    againstUgrep('replace', `-n --replace='<%o>' static ${file}`),
    insteadOf('width', `-n --width=40 the ${prose}`, { ugrep: `ugrep -n --width=40 the ${prose}` }),
    againstUgrep('hex', `-nX static ${file}`),
    againstUgrep('hex-few', `-nX EOVERFLOW ${file}`),
    insteadOf('accents', `-c --ignore-accents resume ${prose}`, ripgrepOnFile(`-c ${accents} ${prose}`)),
    insteadOf('show-function', `-rn --show-function return ${tree}`, gitGrep('-np return')),
    insteadOf('function-context', `-rn --function-context EOVERFLOW ${tree}`, gitGrep('-nW EOVERFLOW')),
    insteadOf('in-code', `-rnw --in=code page ${tree}`, {
      ugrep: `ugrep -rnw -f $PROJECT/patterns/c/zap_comments -e page ${tree}`,
    }),
    insteadOf('definitions', `-rnw --definitions nfs_getattr ${tree}`, gitGrep(`-nP '^\\w.*\\bnfs_getattr\\('`)),
    insteadOf('diff', `-rw inode --replace=node --diff ${tree}`, { rg: `${RG} -w --passthru -r node inode ${tree}` }),
    insteadOf('keep-case', `-r --keep-case superBlock --replace=rootBlock --diff ${tree}`, {
      rg: `${RG} -i --passthru -r root_block 'super[-_]?block' ${tree}`,
    }),
    inRipgrepDialect('rg-context', `-i -C2 --max-columns=80 'page fault' ${tree}`),
    inRipgrepDialect('rg-vimgrep', `--vimgrep EINVAL ${tree}`),
    inRipgrepDialect('rg-json', `--json EINVAL ${tree}`, `grep '^{"type":"match"'`),
    inRipgrepDialect('rg-multiline', `-nU 'unlock\\(.*\\n\\s+return' ${tree}`),
    {
      name: 'grep',
      command: `ug --grep -rn 'goto \\w*err' ${tree}`,
      peers: { grep: `grep -rn 'goto \\w*err' ${tree}` },
    },
  ];
}

const ONLY_LARGE = [
  ...['gz', 'bz2', 'xz', 'lz4', '7z'].map((suffix) => againstUgrep(suffix, `-zhc FIXME $MADE/code-30.${suffix}`)),
  againstUgrep('gzip-files', '-zrn regulator-boot-on $MADE/gzip-tree'),
  againstUgrep('huge-line', `-o '"score":9[0-9]' $MADE/line.json`),
  { name: 'long-count', command: `ug -c '.{2000}' $MADE/line.json`, peers: { rg: `rg -c '.{2000}' $MADE/line.json` } },
];

function inGroup(group, workloads) {
  return workloads.map((workload) =>
    withoutStart({ ...workload, name: `${group}-${workload.name}`, bar: 2, slack: 50 }),
  );
}

/** On small inputs, what a feature costs is mostly the loading of its code. */
export const FEATURES = [
  ...inGroup('feature', [...featuresOn(LARGE), ...ONLY_LARGE]),
  ...inGroup('startup', featuresOn(SMALL)),
];
