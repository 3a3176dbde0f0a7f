// Runs one workload: once to check it and warm the cache, then in turns for the times.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { prepareInputs } from './inputs.js';
import { median } from './median.js';
import { SCRATCH, shell, SHELL_OPTIONS } from './places.js';

const OUTPUT = path.join(SCRATCH, 'output');
const USAGE = path.join(SCRATCH, 'usage');
const LONGEST_SECONDS = 120;
const NEWLINE = 10;
/** A peer that is this much slower than another in the first run cannot be the fastest, and is timed no further. */
const HOPELESS = 3;

/** Runs a command with its output in a new file, under the programs in `wrappers`. */
function execute(command, { timesItself }, wrappers = []) {
  fs.rmSync(OUTPUT, { force: true });
  const output = fs.openSync(OUTPUT, 'w');
  const [program, ...args] = [...wrappers, 'sh', '-c', command];
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args, {
    ...SHELL_OPTIONS,
    stdio: ['ignore', output, 'pipe'],
    encoding: 'utf8',
  });
  const elapsed = performance.now() - start;
  fs.closeSync(output);
  const fault =
    status === 0 || (status === 1 && stderr === '') ? undefined : `exit ${status}: ${stderr?.split('\n')[0]}`;
  return { milliseconds: timesItself ? Number(stderr) : elapsed, fault };
}

/** The same for the same lines in any order, since the peers do not sort. */
function digestOfOutput() {
  const descriptor = fs.openSync(OUTPUT, 'r');
  const chunk = Buffer.allocUnsafe(1 << 20);
  let [lines, sum, hash] = [0, 0, 0];
  for (let length; (length = fs.readSync(descriptor, chunk)) > 0;) {
    for (let at = 0; at < length; at++) {
      hash = Math.imul(hash ^ (hash >>> 15) ^ chunk[at], 0x2c1b3c6d);
      if (chunk[at] !== NEWLINE) continue;
      lines++;
      sum = (sum + hash) | 0;
      hash = 0;
    }
  }
  fs.closeSync(descriptor);
  return `${lines} ${sum} ${hash}`;
}

function examine(label, command, workload, seconds) {
  const first = execute(command, workload, ['time', '-qf', '%M', '-o', USAGE, 'timeout', String(seconds)]);
  const megabytes = (Number(fs.readFileSync(USAGE, 'utf8')) * 1024) / 1e6;
  return { label, command, ...first, megabytes, digest: digestOfOutput(), durations: [] };
}

function examinePeers(workload) {
  const peers = [];
  let best = Infinity;
  for (const [label, command] of Object.entries(workload.peers)) {
    const peer = examine(label, command, workload, Math.min(LONGEST_SECONDS, 2 + (HOPELESS * best) / 1000));
    if (peer.fault !== undefined) continue;
    best = Math.min(best, peer.milliseconds);
    peers.push(peer);
  }
  return { peers, rivals: peers.filter((peer) => peer.milliseconds <= HOPELESS * best) };
}

function race(workload, runs) {
  const ours = examine('ours', workload.command, workload, LONGEST_SECONDS);
  if (ours.fault !== undefined) return { fault: ours.fault };
  const { peers, rivals } = examinePeers(workload);
  const hasPeers = Object.keys(workload.peers).length > 0;
  if (hasPeers && peers.length === 0) return { fault: 'no peer ran' };
  const start = { command: 'node $PROJECT/bench/empty.cjs', durations: [] };
  const entrants = [ours, ...rivals, ...(workload.withoutStart ? [start] : [])];
  for (let run = 0; run < runs; run++) {
    for (const { command, durations } of entrants) {
      const { milliseconds, fault } = execute(command, workload);
      if (fault !== undefined) return { fault: `${command}: ${fault}` };
      durations.push(milliseconds);
    }
  }
  const resultOf = ({ label, command, megabytes, durations }) => {
    const discount = workload.withoutStart && /\bug /.test(command) ? median(start.durations) : 0;
    return { label, megabytes, milliseconds: median(durations) - discount };
  };
  const [peer] = rivals.map(resultOf).sort((a, b) => a.milliseconds - b.milliseconds);
  const agreeing = peers.filter(({ digest }) => digest === ours.digest).map(({ label }) => label);
  return { ours: resultOf(ours), peer, agreeing: hasPeers && !workload.unlike ? agreeing : undefined };
}

/** Returns `{ fault }`, or `{ ours, peer, agreeing, note }` with the fastest peer and the labels that agree. */
export function measure(workload, runs) {
  prepareInputs([workload.command, ...Object.values(workload.peers)].join(' '));
  if (workload.before) shell(workload.before);
  const result = race(workload, runs);
  return { ...result, note: workload.after ? shell(workload.after) : '' };
}
