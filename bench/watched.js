// `node bench/watched.js [TREE]...`: times searches of a watched tree beside ripgrep's and fff's, and measures the watcher
// itself. A TREE is a name that bench/inputs.js knows, or `projects` for four folders of everyday size. The default is
// `projects` and `linux`.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { prepareInputs } from './inputs.js';
import { median } from './median.js';
import { loadFff, provide } from './packages.js';
import { CORPUS, MADE, PROJECT, SCRATCH, SHELL_OPTIONS } from './places.js';

/** Each is in 1 to 50 files of the Linux tree. */
// prettier-ignore
const WORDS = [
  'PM_RESUME', 'kobject_rename', 'tcp_fastopen_cookie', 'SCHED_FLAG_RECLAIM', 'ext4_mb_new_blocks', 'hibernating',
  'xa_insert_irq', 'EPOLLEXCLUSIVE', 'drm_edid_free', 'get_task_exe_file',
];
/** Folders of the Linux tree with 250 to 5,000 files, and identifiers in each. */
const PROJECTS = {
  security: ['avc_has_perm_noaudit', 'tomoyo_read_lock', 'ima_collect_measurement'],
  'drivers/usb': ['xhci_ring_expansion', 'usb_stor_probe2', 'dwc3_gadget_exit'],
  fs: ['ext4_mb_new_blocks', 'xfs_log_force_seq', 'EPOLLEXCLUSIVE'],
  'Documentation/devicetree': ['GCC_USB30_PRIM_MASTER_CLK', 'IMX8MM_CLK_DUMMY', 'hibernation'],
};
const [WARM_UPS, EDITS] = [10, 100];
const COMMON_WORD = 'include';
const EDITOR_FLAGS = [
  '--hidden',
  '--no-require-git',
  '--json',
  '--crlf',
  '--engine',
  'auto',
  '-g',
  '!**/.git',
  '-g',
  '!**/*.o',
];
const RUNS = Number(process.env.RUNS ?? 3);
/** Long enough that the garbage collection after the last search does not count for much. */
const IDLE_SECONDS = 60;
const CHANGED_FILES = 1000;
const TICKS_PER_SECOND = 100;
const OUTPUT = path.join(SCRATCH, 'output');
const env = { ...SHELL_OPTIONS.env, UGREP_WATCH_DIR: path.join(SCRATCH, 'run') };
const { createSearcher } = createRequire(import.meta.url)(path.join(PROJECT, 'dist/index.cjs'));
const { FileFinder } = loadFff();

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const sorted = (lines) => lines.filter(Boolean).sort().join('\n');

function run([program, ...args], cwd, variables) {
  const output = fs.openSync(OUTPUT, 'w');
  const start = performance.now();
  const { status } = spawnSync(program, args, {
    cwd,
    env: { ...env, ...variables },
    stdio: ['ignore', output, 'inherit'],
  });
  const milliseconds = performance.now() - start;
  fs.closeSync(output);
  if (status > 1) throw new Error(`${program} ${args.join(' ')} failed`);
  // Of JSON, only the matches are free of times.
  const lines = fs.readFileSync(OUTPUT, 'latin1').split('\n');
  return { milliseconds, lines: sorted(lines.filter((line) => !/^\{"(type":"(begin|end)|data)/.test(line))) };
}

/** Runs two searches in turns for each word, and prints the geometric means of their medians. */
async function race(title, words, ours, peer, runs = RUNS) {
  const medians = [];
  for (const word of words) {
    const rounds = [];
    for (let round = 0; round < runs; round++) rounds.push([await ours(word), await peer(word)]);
    if (rounds.some(([one, other]) => other.lines !== undefined && one.lines !== other.lines)) {
      if (!title.startsWith('fff')) throw new Error(`${title}: the lines differ for ${word}`);
      console.log(`| fff gives other lines for ${word} | | | |`);
    }
    medians.push([0, 1].map((side) => median(rounds.map((results) => results[side].milliseconds))));
  }
  const [time, peerTime] = [0, 1].map((side) => geometricMean(medians.map((pair) => pair[side])));
  console.log(`| ${title} | ${time.toFixed(1)} ms | ${peerTime.toFixed(1)} ms | ${(time / peerTime).toFixed(3)} |`);
}

async function startWatcher(cwd) {
  const child = spawn('ugrep-indexer', ['--watch'], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  process.on('exit', () => child.kill());
  const start = performance.now();
  for await (const line of createInterface({ input: child.stdout })) {
    if (/\bready\b/.test(line)) return { pid: child.pid, line, seconds: (performance.now() - start) / 1000 };
  }
  throw new Error('the watcher ended');
}

async function describeWatcher({ pid, line, seconds }, cwd) {
  const ticks = () =>
    fs
      .readFileSync(`/proc/${pid}/stat`, 'utf8')
      .split(') ')[1]
      .split(' ')
      .slice(11, 13)
      .reduce((sum, field) => sum + Number(field), 0);
  const megabytes = (field) =>
    (RegExp(`${field}:\\s*(\\d+)`).exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1] * 1024) / 1e6;
  const before = ticks();
  await setTimeout(1000 * IDLE_SECONDS);
  const idleShare = (100 * (ticks() - before)) / TICKS_PER_SECOND / IDLE_SECONDS;
  const statsOf = (word) => run(['ug', '--index', '--stats', '-rlI', word], cwd).lines;
  const falseHits = WORDS.map((word) => Number(/gave (\d+) false/.exec(statsOf(word))[1]));
  return `${line.split('ready: ')[1]} Ready after ${seconds.toFixed(1)} s. The index has ${(fs.statSync(path.join(cwd, '.ugrep-index/filters')).size / 1e6).toFixed(0)} MB.
The watcher holds ${megabytes('VmRSS').toFixed(0)} MB (${megabytes('VmHWM').toFixed(0)} MB at most), and takes ${idleShare.toFixed(1)}% of a core when idle.
Files read in vain: ${falseHits.join(', ')}.`;
}

const timed = (findLines) => async (word) => {
  const start = performance.now();
  const lines = await findLines(word);
  return { milliseconds: performance.now() - start, lines: sorted(lines) };
};

/** Each starts on a folder, and resolves when it is ready. `find` gives the path and number of each line with a word. */
const LIBRARIES = {
  async '`createSearcher({ watch })`'(cwd) {
    const searcher = createSearcher({ watch: cwd, cwd, ignoreBinary: true });
    await searcher.ready();
    async function find(word) {
      const lines = [];
      for await (const hit of searcher.search(word)) lines.push(`${hit.path}:${hit.line}`);
      return lines;
    }
    return { find, close: () => searcher.close() };
  },
  async fff(cwd) {
    const finder = FileFinder.create({ basePath: cwd }).value;
    await finder.waitForIndexReady(600_000);
    const options = { smartCase: false, pageSize: 1e6, maxMatchesPerFile: 1e6, maxFileSize: 2 ** 30 };
    const find = (word) => finder.grep(word, options).value.items.map((hit) => `${hit.relativePath}:${hit.lineNumber}`);
    return { find, close: () => finder.destroy() };
  },
};

/** What a program without a library does. */
async function spawnRipgrep(word, cwd) {
  const child = spawn('rg', ['--no-ignore', '--json', word], { cwd, env, stdio: ['ignore', 'pipe', 'inherit'] });
  const events = [];
  await once(
    createInterface({ input: child.stdout }).on('line', (line) => events.push(JSON.parse(line))),
    'close',
  );
  return events.filter(({ type }) => type === 'match').map(({ data }) => `${data.path.text}:${data.line_number}`);
}

/** How often a search does not find a word that was written just before it. */
async function countMisses(find, file) {
  let misses = 0;
  for (let edit = 0; edit < EDITS; edit++) {
    const word = `just_written_${Math.random().toString(36).slice(2)}`;
    fs.appendFileSync(file, `${word}\n`);
    if ((await find(word)).length === 0) misses++;
    await setTimeout(20);
  }
  return misses;
}

/** `fileToEdit` is given only for a copy of the corpus. */
async function raceLibraries(cwd, words, runs, fileToEdit) {
  const ripgrep = timed((word) => spawnRipgrep(word, cwd));
  for (const [name, start] of Object.entries(LIBRARIES)) {
    let library;
    const restart = timed(async () => {
      library?.close();
      library = await start(cwd);
      return [];
    });
    const ripgrepsTime = async (word) => ({ milliseconds: (await ripgrep(word)).milliseconds });
    await race(`${name} until it is ready, against one search`, words.slice(0, 1), restart, ripgrepsTime, RUNS);
    for (let round = 0; round < WARM_UPS; round++) for (const word of words) await library.find(word);
    await race(`${name}, warm`, words, timed(library.find), ripgrep, runs);
    if (fileToEdit)
      console.log(`| ${name} misses an edit | ${await countMisses(library.find, fileToEdit)} of ${EDITS} | | |`);
    library.close();
  }
}

async function measureProjects() {
  prepareInputs('linux');
  for (const [folder, words] of Object.entries(PROJECTS)) {
    const cwd = path.join(SCRATCH, 'project');
    fs.cpSync(path.join(CORPUS, 'linux', folder), cwd, { recursive: true });
    console.log(`\n| ${folder} | ours | peer | ratio |\n| --- | --- | --- | --- |`);
    const [file] = await spawnRipgrep(words[0], cwd);
    await raceLibraries(cwd, words, 7 * RUNS, path.join(cwd, file.split(':')[0]));
    await startWatcher(cwd);
    const command = (word) => run(['ug', '--index', '-rn', word], cwd);
    const emptyNode = () => ({ milliseconds: run(['node', path.join(PROJECT, 'bench/empty.cjs')], cwd).milliseconds });
    await race('`ug --index -rn WORD`, against an empty Node', words, command, emptyNode, 7 * RUNS);
    run(['ugrep-indexer', '--stop'], cwd);
    fs.rmSync(cwd, { recursive: true });
  }
}

async function measureTree(tree) {
  prepareInputs(tree);
  const cwd = path.resolve(CORPUS, tree.replace('$MADE', MADE));
  const ug = (word, ...flags) => run(['ug', ...flags, '-rnI', word], cwd);
  const ripgrep = (word) => run(['rg', '-n', '--no-ignore', word], cwd);
  const files = run(['rg', '--files', '--no-ignore'], cwd).lines.split('\n');
  const toChange = files.filter((_, at) => at % Math.floor(files.length / CHANGED_FILES) === 0).slice(0, CHANGED_FILES);
  function afterChanges(word) {
    // The same bytes, so that the corpus stays as it is.
    for (const file of toChange)
      fs.writeFileSync(path.join(cwd, file), fs.readFileSync(path.join(cwd, file)), { flag: 'r+' });
    return ug(word, '--index');
  }

  const watcher = await startWatcher(cwd);
  console.log(`\n| ${tree} | ours | peer | ratio |\n| --- | --- | --- | --- |`);
  await race('`ug --index -rnI WORD`', WORDS, (word) => ug(word, '--index'), ripgrep);
  const editor = (command, variables) => (word) => run([...command, ...EDITOR_FLAGS, word, '.'], cwd, variables);
  await race("an editor's command line", WORDS, editor(['ug', '--dialect=rg'], { UGREP_INDEX: '1' }), editor(['rg']));
  await race('a word in most files, against no index', [COMMON_WORD], (word) => ug(word, '--index'), ug);
  const description = await describeWatcher(watcher, cwd);
  await race(`right after ${CHANGED_FILES} files have changed`, WORDS.slice(0, 3), afterChanges, ripgrep);
  run(['ugrep-indexer', '--stop'], cwd);
  await race('the command with no watcher', WORDS, (word) => ug(word, '--index'), ripgrep);
  run(['ugrep-indexer', '--delete'], cwd);
  await raceLibraries(cwd, WORDS, RUNS);
  console.log(`\n${description}`);
}

provide('ug', 'ugrep-indexer', 'rg');
process.env.UGREP_WATCH_DIR = env.UGREP_WATCH_DIR;
for (const tree of process.argv.length > 2 ? process.argv.slice(2) : ['projects', 'linux']) {
  await (tree === 'projects' ? measureProjects() : measureTree(tree));
}
