// Times a call as a long-running program would make it, and prints where its results are:
//
//   library.js CALL PATTERN OPTIONS   a call of a warm searcher; OPTIONS are JSON
//   library.js spawn PROGRAM ARG...   the program is spawned, and its lines are parsed
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import { median } from './median.js';

const [WARM_UPS, RUNS] = [5, 7];
/** `PATH`, `PATH:COUNT` or `PATH:LINE:TEXT`. A row of context has `-LINE-` or `=LINE=`. */
const RESULT = /^(\w(?:(?![-=]\d+[-=])[^:|])*)(?::(\d+)(?::(.*))?)?$/s;
const [call, ...args] = process.argv.slice(2);

async function* spawned() {
  const child = spawn(args[0], args.slice(1), { stdio: ['ignore', 'pipe', 'ignore'] });
  for await (const row of createInterface({ input: child.stdout })) {
    const [, path, line, text] = RESULT.exec(row) ?? [];
    if (path !== undefined) yield { path, line, text };
  }
}

function ofSearcher() {
  const searcher = createRequire(import.meta.url)(`${process.env.CHECKOUT ?? '..'}/dist/index.cjs`).createSearcher();
  const { replacement, ...options } = JSON.parse(args[1]);
  return () =>
    call === 'replace' ? searcher.replace(args[0], replacement, options) : searcher[call](args[0], options);
}

const start = call === 'spawn' ? spawned : ofSearcher();
const durations = [];
let results;
for (let run = 0; run < WARM_UPS + RUNS; run++) {
  const startTime = performance.now();
  results = [];
  for await (const result of start()) results.push(result);
  durations.push(performance.now() - startTime);
}
const placeOf = ({ path, line, count }) => [path, line ?? count ?? []].flat().join(':');
console.log(results.map((result) => (typeof result === 'string' ? result : placeOf(result))).join('\n'));
console.error(median(durations.slice(WARM_UPS)));
