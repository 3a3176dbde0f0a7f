import test from 'ava';
import { ThreadGroup } from '../../build/base/thread-group.js';

const SCRIPT = 'test/schedule/threads/scripted-task.js';

/** The threads do not keep the process alive. */
test.before((t) => void (t.context.timer = setInterval(() => undefined, 1000)));
test.after.always((t) => clearInterval(t.context.timer));

test('a full group starts the next thread when one has exited', async (t) => {
  const group = new ThreadGroup(SCRIPT, 1);
  const first = await group.start(t.fail);
  const second = group.start(t.fail);
  t.true(group.isFull);
  t.is(await Promise.race([second, new Promise((resolve) => setImmediate(resolve, 'waits'))]), 'waits');
  first.stop();
  t.true((await second).isAlive);
  group.stopAll();
});

test('stopping a group stops its threads, with no warning and no report of a death', async (t) => {
  const reports = [];
  const report = (error) => reports.push(error);
  process.on('warning', report);
  const group = new ThreadGroup(SCRIPT, 2);
  const starts = [group.start(report), group.start(report)];
  group.stopAll();
  const threads = await Promise.all(starts);
  while (group.isFull) await new Promise((resolve) => setTimeout(resolve, 1));
  t.deepEqual([threads.map(({ isAlive }) => isAlive), reports], [[false, false], []]);
});
