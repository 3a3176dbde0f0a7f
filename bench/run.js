import { parseArgs } from 'node:util';
import { measure } from './measure.js';
import { provide } from './packages.js';
import { describe, heading } from './report.js';
import { WORKLOADS } from './workloads.js';

const GROUPS = [...new Set(WORKLOADS.map(({ name }) => name.split('-')[0]))];
const USAGE = `Usage: npm run bench -- [--runs N] [--list] [WORKLOAD | GROUP]...

Times the workloads beside their peers and prints a Markdown table. It needs Debian's apt-get and 10 GB of disk.
The groups are ${GROUPS.join(', ')}.

  --runs N   how many timed runs each median is taken from (5)
  --list     show the commands, and run nothing

  UGREP_BENCH_CACHE    where fetched and generated files are kept (~/.cache/ugrep-ts-bench)
  UGREP_BENCH_CORPUS   the folder that holds linux/, big.txt and the rest (corpus/ in the cache)
  UGREP_BENCH_RG       a ripgrep to use instead of npm's @vscode/ripgrep
  UGREP_BENCH_UGREP    a ugrep to use instead of Debian's`;

const isNamedBy = ({ name }, word) => `${name}-`.startsWith(`${word}-`);

function main() {
  const options = { runs: { type: 'string', default: '5' }, list: { type: 'boolean' }, help: { type: 'boolean' } };
  const { values, positionals: words } = parseArgs({ options, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const unknown = words.find((word) => !WORKLOADS.some((workload) => isNamedBy(workload, word)));
  if (unknown !== undefined) throw new Error(`no workload or group is called ${unknown}; try --list`);
  if (!/^[1-9]\d*$/.test(values.runs)) throw new Error('--runs takes a number above 0');
  const chosen = WORKLOADS.filter((workload) => words.length === 0 || words.some((word) => isNamedBy(workload, word)));
  if (values.list) return console.log(chosen.map(({ name, command }) => `${name.padEnd(24)}${command}`).join('\n'));

  provide('ug', 'ugrep-indexer', 'rg', 'ugrep', 'time');
  console.log(heading(values.runs));
  for (const workload of chosen) {
    const { text, isWrong } = describe(workload, measure(workload, Number(values.runs)));
    console.log(text);
    if (isWrong) process.exitCode = 1;
  }
}

try {
  main();
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 2;
}
