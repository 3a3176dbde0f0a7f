// `npm run bench`: times the workloads of workloads.js beside other programs, and checks that they print the same lines.
import path from 'node:path';
import { parseArgs } from 'node:util';
import { measure } from './measure.js';
import { environmentOf, provide } from './packages.js';
import { createReport, judge, judgeGroup } from './report.js';
import { GROUP_BARS, WORKLOADS } from './workloads.js';

const GROUPS = [...new Set(WORKLOADS.map(({ name }) => name.split('-')[0]))];
const USAGE = `Usage: npm run bench -- [--runs N] [--against DIR] [--list] [WORKLOAD | GROUP]...

Times the workloads beside their peers and prints a Markdown table. It needs Debian's apt-get and 10 GB of disk.
The groups are ${GROUPS.join(', ')}.

  --runs N       how many timed runs each median is taken from (5)
  --against DIR  also time the built checkout in DIR; a row may lose 10% to it
  --list         show the commands, and run nothing

  UGREP_BENCH_CACHE    where fetched and generated files are kept (~/.cache/ugrep-ts-bench)
  UGREP_BENCH_CORPUS   the folder that holds linux/, big.txt and the rest (corpus/ in the cache)
  UGREP_BENCH_RG       a ripgrep to use instead of npm's @vscode/ripgrep
  UGREP_BENCH_UGREP    a ugrep to use instead of Debian's`;

const isNamedBy = ({ name }, word) => `${name}-`.startsWith(`${word}-`);

function main() {
  const options = {
    runs: { type: 'string', default: '5' },
    against: { type: 'string' },
    list: { type: 'boolean' },
    help: { type: 'boolean' },
  };
  const { values, positionals: words } = parseArgs({ options, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const unknown = words.find((word) => !WORKLOADS.some((workload) => isNamedBy(workload, word)));
  if (unknown !== undefined) throw new Error(`no workload or group is called ${unknown}; try --list`);
  if (!/^[1-9]\d*$/.test(values.runs)) throw new Error('--runs takes a number above 0');
  const chosen = WORKLOADS.filter((workload) => words.length === 0 || words.some((word) => isNamedBy(workload, word)));
  if (values.list) return console.log(chosen.map(({ name, command }) => `${name.padEnd(24)}${command}`).join('\n'));

  provide('ug', 'ugrep-indexer', 'rg', 'ugrep', 'time');
  const baseline = values.against && path.resolve(process.env.INIT_CWD ?? '.', values.against);
  runAll(chosen, Number(values.runs), baseline);
}

function runAll(workloads, runs, baseline) {
  const baselineEnvironment = baseline && environmentOf(baseline);
  const report = createReport(runs, baseline);
  const ratios = new Map();
  console.log(report.heading);
  for (const workload of workloads) {
    const { cells, isWrong, ratio } = judge(workload, measure(workload, runs, baselineEnvironment));
    console.log(report.row(cells));
    ratios.set(workload, ratio);
    if (isWrong) process.exitCode = 1;
  }
  for (const [group, bar] of Object.entries(GROUP_BARS)) {
    const ofGroup = WORKLOADS.filter((workload) => isNamedBy(workload, group)).map((workload) => ratios.get(workload));
    if (!ofGroup.includes(undefined)) console.log(report.row(judgeGroup(group, ofGroup, bar)));
  }
}

try {
  main();
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 2;
}
