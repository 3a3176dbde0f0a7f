// `node bench/hosted.js [WORD]...`: times the library in a running program, beside spawning `rg --json` and parsing its
// events. It runs the rows whose names hold a WORD. bench/watched.js has the rows with a watcher.
import { spawn, spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { prepareInputs } from './inputs.js';
import { median } from './median.js';
import { provide } from './packages.js';
import { CORPUS, PROJECT, SHELL_OPTIONS } from './places.js';

const [WARM_UPS, RUNS] = [10, Number(process.env.RUNS ?? 21)];
/** From 250 to 5,000 files. */
const FOLDERS = ['security', 'drivers/usb', 'net', 'Documentation/devicetree'];
const [RARE_WORD, COMMON_WORD] = ['hibernating', 'the'];
const LIBRARY = path.join(process.env.CHECKOUT ?? PROJECT, 'dist/index.cjs');

prepareInputs('linux');
provide('ug', 'rg');
const cwd = path.join(CORPUS, 'linux');
const searcher = createRequire(import.meta.url)(LIBRARY).createSearcher();

async function countOf(hits, most = Infinity) {
  let count = 0;
  for await (const hit of hits) if (hit && ++count === most) break;
  return count;
}

async function countEvents(child) {
  let count = 0;
  const lines = createInterface({ input: child.stdout });
  lines.on('line', (line) => (count += Number(JSON.parse(line).type === 'match')));
  await new Promise((resolve) => lines.on('close', resolve));
  return count;
}

const argumentsFor = (word, folder) => ['--no-ignore', '--json', word, folder];
const ripgrep = (...search) => countEvents(spawn('rg', argumentsFor(...search), { ...SHELL_OPTIONS, cwd }));
const spawnRg = (...search) => countEvents(searcher.spawnRg(argumentsFor(...search), { cwd }));
const search = (word, paths, options) => searcher.search(word, { cwd, paths, ...options });

/** Runs a function in a new process, and returns what it has returned and how long it took there. */
function inNewProcess(run) {
  const program = `
    const { spawn } = require('node:child_process');
    const { createInterface } = require('node:readline');
    ${countOf}
    ${countEvents}
    const start = performance.now();
    (${run})(...process.argv.slice(1)).then((value) => console.log(JSON.stringify({ value, ms: performance.now() - start })));`;
  return (...args) =>
    JSON.parse(spawnSync(process.execPath, ['-e', program, LIBRARY, ...args], { ...SHELL_OPTIONS, cwd }).stdout);
}

const firstCall = inNewProcess((library, word, paths) => countOf(require(library).search(word, { paths })));
const firstSpawn = inNewProcess((_, word, folder) => countEvents(spawn('rg', ['--no-ignore', '--json', word, folder])));
const peakMemory = inNewProcess(async (library, word, paths) => {
  const shared = require(library).createSearcher();
  await Promise.all(Array.from({ length: 30 }, () => countOf(shared.search(word, { paths }))));
  return process.resourceUsage().maxRSS >> 10;
});

const timed = (run) => async () => {
  const start = performance.now();
  return { value: await run(), ms: performance.now() - start };
};

function againstRipgrep(name, word, ours) {
  return FOLDERS.map((folder) => [
    `${name}, ${folder}`,
    timed(() => ours(word, folder)),
    timed(() => ripgrep(word, folder)),
  ]);
}

const ROWS = [
  ...againstRipgrep('search, rare', RARE_WORD, (...given) => countOf(search(...given))),
  ...againstRipgrep('spawnRg, rare', RARE_WORD, spawnRg),
  ...againstRipgrep('search, common', COMMON_WORD, (...given) => countOf(search(...given))),
  ...againstRipgrep('spawnRg, common', COMMON_WORD, spawnRg),
  ['first call, rare', () => firstCall(RARE_WORD, 'net'), () => firstSpawn(RARE_WORD, 'net')],
  ['first call, common', () => firstCall(COMMON_WORD, 'net'), () => firstSpawn(COMMON_WORD, 'net')],
  [
    'break, against maxTotal',
    timed(() => countOf(search(COMMON_WORD, 'drivers'), 100)),
    timed(() => countOf(search(COMMON_WORD, 'drivers', { maxTotal: 100 }))),
  ],
];

const words = process.argv.slice(2);
const isWanted = (name) => words.length === 0 || words.some((word) => name.includes(word));
for (const [name, ours, peer] of ROWS.filter(([name]) => isWanted(name))) {
  const pairs = [];
  for (let run = 0; run < WARM_UPS + RUNS; run++) pairs.push([await ours(), await peer()]);
  const [ourMs, peerMs] = [0, 1].map((side) => median(pairs.slice(WARM_UPS).map((pair) => pair[side].ms)));
  const [hits, peerHits] = pairs[0].map(({ value }) => value);
  const figures = `${ourMs.toFixed(1)} ms / ${peerMs.toFixed(1)} ms = ${(ourMs / peerMs).toFixed(2)}`;
  console.log(
    `${name.padEnd(45)} ${figures}, ${hits} hits${hits === peerHits ? '' : `, but the peer has ${peerHits}`}`,
  );
}
if (isWanted('memory')) console.log(`peak memory with 30 searches at once: ${peakMemory(COMMON_WORD, 'net').value} MB`);
