// A watcher that is absent, broken or wrong costs a search time, and nothing else.
import test from 'ava';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { socketPathOf } from '../../../build/index/query/watcher-client/address.js';
import { exchangeOverSocket } from '../../../build/index/query/watcher-client/socket.js';
import { makeTree } from '../../support/run.js';
import {
  assertSame,
  env,
  search,
  searchInTime,
  startWatcher,
  testOnLinux,
  untilAnswering,
  watcherLine,
} from './support.js';

const FRUIT = { a: 'plum\n', b: 'cherry\n', 'sub/c': 'plum\n' };
const FOUND = 'a:plum\nsub/c:plum\n';
const socketOf = (root) => socketPathOf(env.UGREP_WATCH_DIR, root);

/** Listens where the tree's watcher would, and gives every request to `reply(socket)`. */
async function fakeWatcher(t, root, reply) {
  fs.mkdirSync(env.UGREP_WATCH_DIR, { recursive: true, mode: 0o700 });
  const server = net.createServer((socket) => socket.on('error', () => undefined).once('data', () => reply(socket)));
  await once(server.listen(socketOf(root)), 'listening');
  t.teardown(() => server.close());
}

const replying = (message) => (socket) => socket.end(`${JSON.stringify(message)}\n`);
const listing = (...folders) => replying({ kind: 'listings', listings: [folders], skipped: 0 });

testOnLinux('without a watcher, --stats says so', async (t) => {
  const cwd = makeTree(FRUIT);
  t.is(await watcherLine(cwd), `The watcher did not answer: none is running for ${cwd}`);
});

testOnLinux('a frozen watcher is passed over, and catches up afterwards', async (t) => {
  const cwd = makeTree(FRUIT);
  const watcher = await startWatcher(t, cwd);
  watcher.kill('SIGSTOP');
  fs.writeFileSync(path.join(cwd, 'b'), 'plum\n');
  t.regex(
    (await search(cwd, '--index --stats plum')).stdout,
    /^a:plum\nb:plum\nsub\/c:plum\n[^]*did not answer: it took too long/,
  );
  watcher.kill('SIGCONT');
  await untilAnswering(cwd);
  t.is(await assertSame(t, cwd, 'plum'), 'a:plum\nb:plum\nsub/c:plum\n');
});

testOnLinux('a killed watcher leaves a usable index, and a new one takes its place', async (t) => {
  const cwd = makeTree(FRUIT);
  const watcher = await startWatcher(t, cwd);
  watcher.kill('SIGKILL');
  await watcher.exited;
  t.regex((await searchInTime(cwd, '--index plum')).stdout, /skipped 1 file [^]*did not answer: it has died/);
  await startWatcher(t, cwd);
  t.is(await watcherLine(cwd), 'The watcher answered');
});

testOnLinux('a watcher whose index file is overwritten makes a new one', async (t) => {
  const cwd = makeTree(FRUIT);
  await startWatcher(t, cwd);
  const index = path.join(cwd, '.ugrep-index/filters');
  const { size, mtimeMs } = fs.statSync(index);
  // File times move in ticks, and only its time gives this write away.
  do fs.writeFileSync(index, Buffer.alloc(size));
  while (fs.statSync(index).mtimeMs === mtimeMs);
  t.is((await search(cwd, '--index plum')).stdout, FOUND);
  await untilAnswering(cwd);
  t.is(await assertSame(t, cwd, 'plum'), FOUND);
});

testOnLinux('a watcher ends when its tree has gone', async (t) => {
  const cwd = makeTree({ 'tree/a': '' });
  const watcher = await startWatcher(t, cwd, ['tree']);
  fs.rmSync(path.join(cwd, 'tree'), { recursive: true });
  t.deepEqual(await watcher.exited, [2, null]);
  t.false(fs.existsSync(socketOf(path.join(cwd, 'tree'))));
});

testOnLinux('only the owner can use the socket, and bad requests are refused', async (t) => {
  const cwd = makeTree(FRUIT);
  await startWatcher(t, cwd);
  const socket = socketOf(cwd);
  t.deepEqual([fs.statSync(socket).mode & 0o777, fs.statSync(env.UGREP_WATCH_DIR).mode & 0o777], [0o600, 0o700]);
  const good = { kind: 'list', version: 2, mountNamespace: fs.readlinkSync('/proc/self/ns/mnt'), folders: [] };
  const requests = [
    null,
    [],
    { ...good, version: 99 },
    { ...good, folders: 7 },
    { ...good, narrowing: { query: 'x' } },
  ];
  for (const request of ['', 'GET /', ...requests.map((each) => JSON.stringify(each))]) {
    t.is(JSON.parse(await exchangeOverSocket(socket, request, 20_000)).kind, 'refusal');
  }
  await t.throwsAsync(exchangeOverSocket(socket, 'x'.repeat(5 << 20), 20_000));
  await untilAnswering(cwd);
});

function flood(socket) {
  const chunk = Buffer.alloc(1 << 20, 'x');
  const pour = () => socket.destroyed || socket.write(chunk, pour);
  pour();
}

for (const [name, reply, reason] of [
  ['hangs up', (socket) => socket.end(), /closed the connection/],
  ['stops halfway', (socket) => socket.end('{"kind":"listings","listings":[[['), /closed the connection/],
  ['is of another version', replying({ kind: 'candidates', paths: [] }), /another version/],
  ['lists nonsense', listing([7, null]), /malformed/],
  ['refuses', replying({ kind: 'refusal', reason: 'it is \x1b[31mbusy' }), /it is \\x1b\[31mbusy/],
  ['answers for no folder', replying({ kind: 'listings', listings: [], skipped: 0 }), /does not fit/],
]) {
  testOnLinux(`a watcher that ${name} costs no match`, async (t) => {
    const cwd = makeTree(FRUIT);
    await fakeWatcher(t, cwd, reply);
    t.is(await assertSame(t, cwd, 'plum'), FOUND);
    t.regex(await watcherLine(cwd), reason);
  });
}

testOnLinux('a watcher that never ends its reply costs no match', async (t) => {
  const cwd = makeTree(FRUIT);
  await fakeWatcher(t, cwd, flood);
  t.is(await assertSame(t, cwd, 'plum'), FOUND);
  t.regex((await search(cwd, '--index --stats plum')).stdout, /^The watcher .*(too large|too long)/m);
});

for (const [name, reply] of [
  ['the parent', listing(['', 'd..'], ['../', 'fsecret'])],
  ['a path', listing(['', 'f../secret'])],
  ['a link as a file', listing(['', 'ffile-link'])],
  ['a link as a folder', listing(['', 'dfolder-link'], ['folder-link/', 'fsecret'])],
  ['a folder that nobody asked for', listing(['', ''], ['../', 'fsecret'])],
]) {
  testOnLinux(`a watcher that lists ${name} leads nowhere outside`, async (t) => {
    const top = makeTree({
      secret: 'plum secret\n',
      'tree/file-link': { link: '../secret' },
      'tree/folder-link': { link: '..' },
    });
    const cwd = path.join(top, 'tree');
    await fakeWatcher(t, cwd, reply);
    t.is((await search(cwd, '--index plum')).stdout, '');
  });
}

testOnLinux('a socket in a folder that others can write to is not used', async (t) => {
  const cwd = makeTree(FRUIT);
  await fakeWatcher(t, cwd, listing(['', '']));
  fs.chmodSync(env.UGREP_WATCH_DIR, 0o777);
  t.teardown(() => fs.chmodSync(env.UGREP_WATCH_DIR, 0o700));
  t.is(await assertSame(t, cwd, 'plum'), FOUND);
  t.regex(await watcherLine(cwd), /not a private socket/);
});

(process.getuid?.() === 0 ? testOnLinux : test.skip)("another user's socket is not used (needs root)", async (t) => {
  const cwd = makeTree(FRUIT);
  await fakeWatcher(t, cwd, listing(['', '']));
  fs.chownSync(socketOf(cwd), 12345, 12345);
  t.is(await assertSame(t, cwd, 'plum'), FOUND);
});
