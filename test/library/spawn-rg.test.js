// What `spawnRg` has of a child process. test/cli/ripgrep.test.js runs the dialect's cases through it.
import test from 'ava';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createSearcher, spawnRg } from 'ugrep-ts';
import { makeTree, native } from '../support/run.js';
import { runProgram } from './support.js';

const LINES = 500_000;
const cwd = makeTree({ 'src/a': 'one fig\n', config: '--count\n' });
const large = makeTree({ f: 'fig\n'.repeat(LINES) });

/** Resolves on `close`, with the events so far. */
function eventsOf(child) {
  const events = [];
  child.on('spawn', () => events.push('spawn'));
  child.on('error', (error) => events.push(`error ${error.code}`));
  child.on('exit', (code, signal) => events.push(`exit ${code} ${signal}`));
  return new Promise((resolve) => child.on('close', (code, signal) => resolve([...events, `close ${code} ${signal}`])));
}

const KILLED = ['exit null SIGTERM', 'close null SIGTERM'];

test('with no path it searches cwd, and has the events of a process', async (t) => {
  const child = spawnRg(['fig'], { cwd: pathToFileURL(cwd) });
  t.is(child.exitCode, null);
  const [events, output] = await Promise.all([eventsOf(child), text(child.stdout)]);
  t.deepEqual(events, ['spawn', 'exit 0 null', 'close 0 null']);
  t.is(output, native('src/a:one fig\n'));
  t.is(child.exitCode, 0);
  t.false(child.kill());
});

test('it closes although nobody reads its output', async (t) => {
  t.is((await eventsOf(spawnRg(['fig', 'src', 'gone'], { cwd }))).at(-1), 'close 2 null');
});

test('- is its stdin, for text and for patterns', async (t) => {
  const live = spawnRg(['-n', 'fig', '-'], { cwd });
  const rows = live.stdout.setEncoding('utf8')[Symbol.asyncIterator]();
  live.stdin.write('plum\nfig\n');
  t.is((await rows.next()).value, '2:fig\n');
  live.stdin.end();
  t.true((await rows.next()).done);

  const child = spawnRg(['-of-', 'src/a'], { cwd });
  child.stdin.end('f.g\n');
  t.is(await text(child.stdout), 'fig\n');
});

test("it takes env, and a searcher's cwd", async (t) => {
  const searcher = createSearcher({ cwd });
  t.teardown(searcher.close);
  t.is(await text(searcher.spawnRg(['fig', 'src/a'], { env: { RIPGREP_CONFIG_PATH: 'config' } }).stdout), '1\n');
});

test('it waits for its reader, and loses nothing', async (t) => {
  const child = spawnRg(['fig', 'f'], { cwd: large });
  while (child.stdout.readableLength === 0) await setTimeout(10);
  await setTimeout(200);
  t.is(child.exitCode, null);
  t.true(child.stdout.readableLength < 300_000);
  t.is(await text(child.stdout), 'fig\n'.repeat(LINES));
});

test('kill, a signal and a timeout end it', async (t) => {
  const waiting = (options) => spawnRg(['fig', '-'], options);
  const unread = spawnRg(['fig', 'f'], { cwd: large });
  unread.stdout.once('data', () => unread.kill());
  t.deepEqual(await eventsOf(unread), ['spawn', ...KILLED]);
  t.true(unread.killed);
  t.deepEqual(await eventsOf(waiting({ timeout: 20 })), ['spawn', ...KILLED]);
  for (const signal of [AbortSignal.abort(), AbortSignal.timeout(20)])
    t.deepEqual(await eventsOf(waiting({ signal })), ['spawn', 'error ABORT_ERR', ...KILLED]);
});

test('kill takes a number, and 0 only asks whether it runs', async (t) => {
  const child = spawnRg(['fig', '-']);
  t.deepEqual([child.kill(0), child.killed, child.kill(9)], [true, false, true]);
  t.is((await eventsOf(child)).at(-1), 'close null SIGKILL');
});

test("with a cwd of null it searches the process's own, and a timeout does not outlast it", (t) => {
  const program = `library.spawnRg(['-I', 'fig'], { cwd: null, timeout: 3_600_000 }).stdout.pipe(process.stdout);`;
  t.like(runProgram(cwd, program), { stdout: 'one fig\n', status: 0 });
});

test('it ends quietly when its reader has gone', async (t) => {
  const child = spawnRg(['fig', 'f'], { cwd: large });
  child.stdout.once('data', () => child.stdout.destroy());
  t.is((await eventsOf(child)).at(-1), 'close 0 null');
});

test('listeners that are added after an await miss no event', async (t) => {
  const start = async (options) => spawnRg(['fig'], await options);
  t.deepEqual(await eventsOf(await start({ cwd })), ['spawn', 'exit 0 null', 'close 0 null']);
  t.deepEqual(await eventsOf(await start({ cwd: `${cwd}/gone` })), ['error ENOENT', 'close -2 null']);
});

test('a stdin that is destroyed has ended', async (t) => {
  const child = spawnRg(['fig', '-']);
  child.stdin.write('fig\n');
  child.stdout.once('data', () => child.stdin.destroy());
  t.is((await eventsOf(child)).at(-1), 'close 0 null');
});

test('what a listener throws is not swallowed', (t) => {
  const { status, stderr } = runProgram(cwd, `library.spawnRg(['fig']).stdout.on('data', JSON.parse);`);
  t.is(status, 1);
  t.regex(stderr, /SyntaxError/);
});

test('a missing cwd is an error event', async (t) => {
  t.deepEqual(await eventsOf(spawnRg(['fig'], { cwd: `${cwd}/gone` })), ['error ENOENT', 'close -2 null']);
});
