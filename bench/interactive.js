// Measures `ug -Q` in a large tree: how soon a key is echoed while searches run, and the most memory that it takes.
// Usage: node bench/interactive.js DIRECTORY. It needs Linux.
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { openTerminal } from './terminal.js';

const UG = fileURLToPath(new URL('../dist/ug.cjs', import.meta.url));
const PATTERNS = ['e', 'return err', 'PM_RESUME', 'struct \\w+ \\*dev', '[A-Z]+_SUSPEND'];
const KEY_INTERVAL_MS = 150;
const [ERASE, PAGE_DOWN, QUIT] = ['\x15', '\x1b[6~', '\x11'];

async function openSession() {
  const { waitFor, send } = openTerminal([process.execPath, UG, '--no-config', '-Q'], process.argv[2]);
  const [, pid] = await waitFor(/pid (\d+)\.[^]*more below/);
  return {
    /** Resolves to the milliseconds until the prompt's row is drawn again. */
    async type(key) {
      const start = performance.now();
      send(key);
      await waitFor(/\[1H/);
      return performance.now() - start;
    },
    send,
    peakMegabytes: () => Math.round(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, 'utf8'))[1] / 1024),
  };
}

const session = await openSession();
await session.type('e');
await setTimeout(3000);
for (let page = 0; page < 100; page++) await setTimeout(20, session.send(PAGE_DOWN));
console.log(`peak memory with the pattern e, 100 pages down: ${session.peakMegabytes()} MB`);

const times = [];
for (const key of PATTERNS.flatMap((pattern) => [ERASE, ...pattern])) {
  times.push(await session.type(key));
  await setTimeout(KEY_INTERVAL_MS);
}
times.sort((a, b) => a - b);
const [median, slowest] = [times[times.length >> 1], times.at(-1)].map((time) => time.toFixed(1));
console.log(`echo of ${times.length} keys: median ${median} ms, slowest ${slowest} ms`);
console.log(`peak memory after them: ${session.peakMegabytes()} MB`);
session.send(QUIT);
