import os from 'node:os';
import { shell } from './places.js';

const MOST_MEGABYTES = 200;
const COLUMNS = ['workload', 'ours', 'fastest peer', 'ratio', 'bar', 'peak memory', 'same lines as', 'verdict'];

const row = (cells) => `| ${cells.join(' | ')} |`;
const duration = (ms) => `${ms.toFixed(ms < 20 ? 1 : 0)} ms`;

export function heading(runs) {
  const versions = ['rg', 'ugrep', 'grep'].map((peer) => /^.*?\d[\d.]*/.exec(shell(`${peer} --version`))[0]);
  const machine = `${os.availableParallelism()} × ${os.cpus()[0]?.model.trim()}`;
  const method = `Medians of ${runs} on ${machine}; Node ${process.version}, ${versions.join(', ')}.`;
  return [method, '', row(COLUMNS), row(COLUMNS.map(() => '---'))].join('\n');
}

/** One row of the table. A wrong result is a failure; a missed bar is only reported. */
export function describe({ name, bar, withoutStart }, { fault, ours, peer, agreeing, note }) {
  if (fault !== undefined) return { text: row([name, '', '', '', '', '', '', `FAILED: ${fault}`]), isWrong: true };
  const figure = ours.milliseconds / (peer?.milliseconds ?? 1000);
  const isWrong = agreeing?.length === 0;
  const misses = [
    isWrong && 'OUTPUT DIFFERS',
    figure > bar && 'over the bar',
    ours.megabytes > MOST_MEGABYTES && 'too much memory',
  ];
  const before = name.startsWith('scale-') ? `${peer.megabytes.toFixed(0)} → ` : '';
  const cells = [
    name,
    duration(ours.milliseconds) + (withoutStart ? ' after start' : ''),
    peer ? `${peer.label}, ${duration(peer.milliseconds)}` : '',
    peer ? figure.toFixed(2) : '',
    peer ? bar : `${bar} s`,
    `${before}${ours.megabytes.toFixed(0)} MB`,
    agreeing?.join(', ') ?? '',
    [misses.filter(Boolean).join(', ') || 'met', note].filter(Boolean).join('; '),
  ];
  return { text: row(cells), isWrong };
}
