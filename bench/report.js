// The Markdown table that the benchmark prints.
import os from 'node:os';
import { shell } from './places.js';

const MAX_MEGABYTES = 200;
/** A row may lose this share of its time to the baseline, which is the noise of a shared machine. */
const ALLOWANCE = 0.1;
const COLUMNS = [
  'workload',
  'ours',
  'fastest peer',
  'ratio',
  'bar',
  'to baseline',
  'peak memory',
  'same lines as',
  'verdict',
];

const duration = (ms) => `${ms.toFixed(ms < 20 ? 1 : 0)} ms`;

/** `baseline` is the folder of the other checkout, if there is one. */
export function createReport(runs, baseline) {
  const columns = COLUMNS.filter((column) => baseline !== undefined || column !== 'to baseline');
  const line = (cellOf) => `| ${columns.map((column) => cellOf(column) ?? '').join(' | ')} |`;
  return {
    heading: [describeMethod(runs), '', line((column) => column), line(() => '---')].join('\n'),
    row: (cells) => line((column) => cells[column]),
  };
}

function describeMethod(runs) {
  const versions = ['rg', 'ugrep', 'grep'].map((peer) => /^.*?\d[\d.]*/.exec(shell(`${peer} --version`))[0]);
  const machine = `${os.availableParallelism()} × ${os.cpus()[0]?.model.trim()}`;
  return `Medians of ${runs} on ${machine}; Node ${process.version}, ${versions.join(', ')}.`;
}

/** The cells of one row, by column. A wrong result is a failure; a missed bar is only reported. */
export function judge(workload, { fault, ours, peer, agreeing, toBaseline, note }) {
  const { name, bar, withoutStart, slack = -Infinity } = workload;
  if (fault !== undefined) return { cells: { workload: name, verdict: `FAILED: ${fault}` }, isWrong: true };
  const figure = ours.milliseconds / (peer?.milliseconds ?? 1000);
  const isWrong = agreeing?.length === 0;
  const misses = [
    isWrong && 'OUTPUT DIFFERS',
    figure > bar && ours.milliseconds - (peer?.milliseconds ?? 0) > slack && 'over the bar',
    toBaseline > 1 + ALLOWANCE && `over ${100 * ALLOWANCE}% slower than the baseline`,
    ours.megabytes > MAX_MEGABYTES && 'too much memory',
  ];
  const smallerMemory = name.startsWith('scale-') ? `${peer.megabytes.toFixed(0)} → ` : '';
  const cells = {
    workload: name,
    ours: duration(ours.milliseconds) + (withoutStart ? ' after start' : ''),
    'fastest peer': peer && `${peer.label}, ${duration(peer.milliseconds)}`,
    ratio: peer && figure.toFixed(2),
    bar: bar && (peer ? bar : `${bar} s`),
    'to baseline': toBaseline?.toFixed(2),
    'peak memory': `${smallerMemory}${ours.megabytes.toFixed(0)} MB`,
    'same lines as': agreeing?.join(', '),
    verdict: [misses.filter(Boolean).join(', ') || 'ok', note].filter(Boolean).join('; '),
  };
  return { cells, isWrong, ratio: isWrong ? undefined : figure };
}

/** The cells of the row that sums up a group. */
export function judgeGroup(group, ratios, bar) {
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  const verdict = mean > bar ? 'over the bar' : 'ok';
  return { workload: `${group}, geometric mean`, ratio: mean.toFixed(2), bar, verdict };
}
