// Runs one workload: once to check it and warm the cache, then in turns for the times.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { prepareInputs } from './inputs.js';
import { median } from './median.js';
import { SCRATCH, shell, SHELL_OPTIONS } from './places.js';

const OUTPUT = path.join(SCRATCH, 'output');
const USAGE = path.join(SCRATCH, 'usage');
const MAX_SECONDS = 120;
const NEWLINE = 10;
/** A peer that is this much slower than another in the first run cannot be the fastest, and is timed no further. */
const MAX_SLOWDOWN = 3;

/** Runs a command with its output in a new file, under the programs in `wrappers`. */
function execute({ command, env = SHELL_OPTIONS.env }, { timesItself }, wrappers = []) {
  fs.rmSync(OUTPUT, { force: true });
  const output = fs.openSync(OUTPUT, 'w');
  const [program, ...args] = [...wrappers, 'sh', '-c', command];
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args, {
    ...SHELL_OPTIONS,
    env,
    stdio: ['ignore', output, 'pipe'],
    encoding: 'utf8',
  });
  const elapsed = performance.now() - start;
  fs.closeSync(output);
  const fault =
    status === 0 || (status === 1 && stderr === '') ? undefined : `exit ${status}: ${stderr?.split('\n')[0]}`;
  return { milliseconds: timesItself && command.startsWith('node ') ? Number(stderr) : elapsed, fault };
}

/** A hash of the output that ignores the order of its lines, since the peers do not sort. */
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

/** The digest of the last command's output, after the workload's filter. */
function filteredDigest({ filter }) {
  if (filter) shell(`(${filter}) < "$OUTPUT" > "$OUTPUT.new"; mv "$OUTPUT.new" "$OUTPUT"`, { OUTPUT });
  return digestOfOutput();
}

/** The untimed first run, which gives the memory and the output. */
function firstRun(entrant, workload, seconds = MAX_SECONDS) {
  const first = execute(entrant, workload, ['time', '-qf', '%M', '-o', USAGE, 'timeout', String(seconds)]);
  const megabytes = (Number(fs.readFileSync(USAGE, 'utf8')) * 1024) / 1e6;
  return { ...entrant, ...first, megabytes, digest: filteredDigest(workload), durations: [] };
}

/** `peers` are those that ran, and `contenders` those of them that could be the fastest. */
function tryPeers(workload) {
  const peers = [];
  let best = Infinity;
  for (const [label, command] of Object.entries(workload.peers)) {
    const seconds = Math.min(MAX_SECONDS, 2 + (MAX_SLOWDOWN * best) / 1000);
    const peer = firstRun({ label, command }, workload, seconds);
    if (peer.fault !== undefined) continue;
    best = Math.min(best, peer.milliseconds);
    peers.push(peer);
  }
  return { peers, contenders: peers.filter((peer) => peer.milliseconds <= MAX_SLOWDOWN * best) };
}

/** The programs that print the same lines as ours; undefined if there is nothing to compare with. */
function agreeingWith(ours, peers, workload) {
  if (workload.isComparable === false) return undefined;
  if (workload.expected === undefined) {
    return peers.length === 0
      ? undefined
      : peers.filter(({ digest }) => digest === ours.digest).map(({ label }) => label);
  }
  const isRight = ({ label, digest }) => {
    const command = workload.expected[label];
    if (command === undefined) return true;
    return execute({ command }, workload).fault === undefined && filteredDigest(workload) === digest;
  };
  return [ours, ...peers].every(isRight) ? ['the reference'] : [];
}

function race(workload, runs, baselineEnvironment) {
  const { command } = workload;
  const ours = firstRun({ label: 'ours', command }, workload);
  if (ours.fault !== undefined) return { fault: ours.fault };
  const { peers, contenders } = tryPeers(workload);
  if (peers.length === 0 && Object.keys(workload.peers).length > 0) return { fault: 'no peer ran' };
  const agreeing = agreeingWith(ours, peers, workload);
  // An older checkout may lack what the workload uses.
  const older = baselineEnvironment && firstRun({ label: 'baseline', command, env: baselineEnvironment }, workload);
  const baseline = older?.fault === undefined ? older : undefined;
  const start = workload.withoutStart ? { command: 'node $PROJECT/bench/empty.cjs', durations: [] } : undefined;

  const entrants = [ours, baseline, ...contenders, start].filter(Boolean);
  for (let run = 0; run < runs; run++) {
    // A command is slowed by the writes of the one before it, so the order alternates.
    for (const entrant of run % 2 === 0 ? entrants : entrants.toReversed()) {
      const { milliseconds, fault } = execute(entrant, workload);
      if (fault !== undefined) return { fault: `${entrant.command}: ${fault}` };
      entrant.durations.push(milliseconds);
    }
  }
  const resultOf = ({ label, command, megabytes, durations }) => {
    const discount = start && /\bug /.test(command) ? median(start.durations) : 0;
    return { label, megabytes, milliseconds: median(durations) - discount };
  };
  const [peer] = contenders.map(resultOf).sort((a, b) => a.milliseconds - b.milliseconds);
  const toBaseline = baseline && median(ours.durations) / median(baseline.durations);
  return { ours: resultOf(ours), peer, agreeing, toBaseline };
}

/**
 * Returns `{ fault }`, or `{ ours, peer, agreeing, toBaseline, note }`: the fastest peer, the labels of those with the
 * same output, and our whole time over that of the checkout that `baselineEnvironment` runs.
 */
export function measure(workload, runs, baselineEnvironment) {
  prepareInputs([workload.command, ...Object.values(workload.peers)].join(' '));
  if (workload.before) shell(workload.before);
  const result = race(workload, runs, baselineEnvironment);
  return { ...result, note: workload.after ? shell(workload.after) : '' };
}
