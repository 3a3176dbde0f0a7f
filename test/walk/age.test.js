import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { makeTree, native, run } from '../support/run.js';

const HOUR = 3600;
const TIMES = {
  'd/2020': Date.UTC(2020, 2, 1, 12) / 1000,
  'd/days': Date.now() / 1000 - 72 * HOUR,
  hour: Date.now() / 1000 - HOUR,
};
const cwd = makeTree(Object.fromEntries(Object.keys(TIMES).map((name) => [name, 'x\n'])));
for (const [name, time] of Object.entries(TIMES)) fs.utimesSync(path.join(cwd, name), time, time);

const search = (args) => run('ug', ['-rl', 'x', ...args], { cwd, env: { TZ: 'Asia/Tokyo' } });

for (const [args, expected] of [
  [['--newer=2d'], 'hour'],
  [['--newer=1h30m'], 'hour'],
  [['--newer=59m'], ''],
  [['--older=2 days', '--newer=1w'], 'd/days'],
  [['--older=2020-03-02'], 'd/2020'],
  [['--older=2020-03-01 20:59'], ''],
  [['--older=2020-03-01T12:01Z'], 'd/2020'],
  [['--older=@1600000000'], 'd/2020'],
  [['--newer=d/days'], 'hour'],
  [['--older=d/days'], 'd/2020'],
  [['--older=1y', 'hour', 'd/2020'], 'd/2020'],
  [['--older=1y', '-@'], 'hour d/2020 d/days'],
]) {
  test(args.join(' '), (t) => t.is(search(args).stdout.trim().replaceAll('\n', ' '), native(expected)));
}

for (const when of ['', '2', '2x', '2023-02-30', '2023-01-01T25:00']) {
  test(`'${when}' is not a time`, (t) =>
    t.regex(search([`--newer=${when}`]).stderr, /--newer needs an age .*, a date .*, or a file/));
}

test('limits that leave no time between them are an error', (t) =>
  t.is(search(['--newer=1d', '--older=2d']).status, 2));
