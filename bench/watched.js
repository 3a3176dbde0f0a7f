// `node bench/watched.js [TREE]...`: times searches of a watched tree beside ripgrep's, and measures the watcher itself.
// A TREE is a name that bench/inputs.js knows. The default is `linux`.
import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import { prepareInputs } from './inputs.js';
import { median } from './median.js';
import { provide } from './packages.js';
import { CORPUS, MADE, PROJECT, SCRATCH, SHELL_OPTIONS } from './places.js';

/** Each is in 1 to 50 files of the Linux tree. */
// prettier-ignore
const WORDS = [
  'PM_RESUME', 'kobject_rename', 'tcp_fastopen_cookie', 'SCHED_FLAG_RECLAIM', 'ext4_mb_new_blocks', 'hibernating',
  'xa_insert_irq', 'EPOLLEXCLUSIVE', 'drm_edid_free', 'get_task_exe_file',
];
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
async function race(title, words, ours, peer) {
  const medians = [];
  for (const word of words) {
    const rounds = [];
    for (let round = 0; round < RUNS; round++) rounds.push([await ours(word), await peer(word)]);
    if (rounds.some(([one, other]) => one.lines !== other.lines))
      throw new Error(`${title}: the lines differ for ${word}`);
    medians.push([0, 1].map((side) => median(rounds.map((results) => results[side].milliseconds))));
  }
  const [time, peerTime] = [0, 1].map((side) => geometricMean(medians.map((pair) => pair[side])));
  console.log(`| ${title} | ${time.toFixed(1)} ms | ${peerTime.toFixed(0)} ms | ${(time / peerTime).toFixed(3)} |`);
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
  return `${line.split('ready: ')[1]} Ready after ${seconds.toFixed(1)} s. The index has ${(fs.statSync(path.join(cwd, '.ugrep-index')).size / 1e6).toFixed(0)} MB.
The watcher holds ${megabytes('VmRSS').toFixed(0)} MB (${megabytes('VmHWM').toFixed(0)} MB at most), and takes ${idleShare.toFixed(1)}% of a core when idle.
Files read in vain: ${falseHits.join(', ')}.`;
}

async function raceLibrary(cwd, ripgrep) {
  const searcher = createRequire(import.meta.url)(path.join(PROJECT, 'dist/index.cjs')).createSearcher({ watch: cwd });
  await searcher.ready();
  async function search(word) {
    const start = performance.now();
    const lines = [];
    for await (const hit of searcher.search(word, { cwd, ignoreBinary: true }))
      lines.push(`${hit.path}:${hit.line}:${hit.text}`);
    return {
      milliseconds: performance.now() - start,
      lines: sorted(lines.map((line) => Buffer.from(line).toString('latin1'))),
    };
  }
  for (const word of WORDS) await search(word);
  await race('a warm `createSearcher({ watch })`', WORDS, search, ripgrep);
  searcher.close();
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
  await raceLibrary(cwd, ripgrep);
  await race(`right after ${CHANGED_FILES} files have changed`, WORDS.slice(0, 3), afterChanges, ripgrep);
  console.log(`\n${description}`);
  for (const action of ['--stop', '--delete']) run(['ugrep-indexer', action], cwd);
}

provide('ug', 'ugrep-indexer', 'rg');
for (const tree of process.argv.length > 2 ? process.argv.slice(2) : ['linux']) await measureTree(tree);
