// Times one search as a long-running Node program would make it: `library.js searcher|ripgrep PATTERN PATH`.
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { createInterface } from 'node:readline';
import { median } from './median.js';

const WARM_UPS = 10;
const RUNS = 31;
const [way, pattern, folder] = process.argv.slice(2);

const library = `${process.env.CHECKOUT ?? '..'}/dist/index.cjs`;

async function* throughRipgrep() {
  const child = spawn('rg', ['--no-ignore', '--json', pattern, folder], { stdio: ['ignore', 'pipe', 2] });
  for await (const line of createInterface({ input: child.stdout })) {
    const { type, data } = JSON.parse(line);
    if (type === 'match') yield { path: data.path.text, line: data.line_number, text: data.lines.text };
  }
}

const searcher = way === 'searcher' ? createRequire(import.meta.url)(library).createSearcher() : undefined;
const durations = [];
let hits;
for (let run = 0; run < WARM_UPS + RUNS; run++) {
  const start = performance.now();
  hits = [];
  for await (const hit of searcher?.search(pattern, { paths: [folder] }) ?? throughRipgrep()) hits.push(hit);
  durations.push(performance.now() - start);
}
for (const { path, line, text } of hits) console.log(`${path}:${line}:${text.trimEnd()}`);
console.error(median(durations.slice(WARM_UPS)));
