// Changes that raise no event, and systems that have none to trust.
import test from 'ava';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { buildIndex, createSearcher } from 'ugrep-ts';
import { cleanEnvironment, commandPath, hasProgram, makeTree, native } from '../../support/run.js';
import {
  assertSame,
  env,
  search,
  searchInTime,
  startWatcher,
  testOnLinux,
  until,
  untilAnswering,
  watcherLine,
} from './support.js';

const FRUIT = { a: 'plum\n', b: 'cherry\n', 'sub/c': 'quince\n' };
const testIf = (condition, need) =>
  condition ? testOnLinux : (title, body) => test.skip(`${title} (needs ${need})`, body);
const testWithMounts = testIf(spawnSync('unshare', ['-Urm', 'mount', '--bind', '.', '.']).status === 0, 'namespaces');
const SEARCH = `"${process.execPath}" "${commandPath('ug')}" --index`;

test.serial('without events, a searcher sees every change and keeps its index current', async (t) => {
  // After an update the watcher rests 20 times as long as that took, which on a busy machine is over a minute.
  const untilUpdated = (isTrue) => until(isTrue, 240);
  Object.assign(process.env, env, { UGREP_WATCH_EVENTS: '0' });
  const cwd = makeTree({ ...FRUIT, '.gitignore': 'out\n', 'out/d': 'damson\n' });
  const searcher = createSearcher({ watch: cwd, ignoreFiles: true });
  await searcher.ready();
  async function filesWith(word) {
    const files = [];
    for await (const file of searcher.searchFiles(word, { cwd, ignoreFiles: true })) files.push(file);
    return files;
  }
  const [ownFolder] = fs.readdirSync(env.UGREP_WATCH_DIR).map((name) => path.join(env.UGREP_WATCH_DIR, name));
  const filters = path.join(ownFolder, 'index/filters');
  const recordCount = () => fs.existsSync(filters) && fs.readFileSync(filters).readUInt32LE(24);
  await untilUpdated(async () => (await filesWith('damson')).length === 0 && recordCount() === 3);

  fs.writeFileSync(path.join(cwd, 'b'), 'damson\n');
  fs.writeFileSync(path.join(cwd, 'sub/new'), 'damson\n');
  await untilUpdated(async () => {
    t.deepEqual(await filesWith('damson'), ['b', native('sub/new')]);
    return recordCount() === 4;
  });
  // As a cleaner of temporary files would.
  await until(() => fs.readdirSync(ownFolder).length === 1);
  fs.renameSync(ownFolder, `${ownFolder}-removed`);
  await untilUpdated(async () => (await filesWith('damson')).length === 2 && recordCount() === 4);
  t.deepEqual(fs.readdirSync(cwd).sort(), ['.gitignore', 'a', 'b', 'out', 'sub']);
  searcher.close();
  await until(() => !fs.existsSync(ownFolder));
});

testOnLinux("a searcher starts from the tree's own index, and leaves that as it is", async (t) => {
  Object.assign(process.env, env, { UGREP_WATCH_EVENTS: '' });
  const cwd = makeTree({ ...FRUIT, large: 'damson\n'.repeat(4e6) });
  await buildIndex(cwd);
  fs.writeFileSync(path.join(cwd, 'b'), 'fig\n');
  const bytesRead = () => Number(/rchar: (\d+)/.exec(fs.readFileSync('/proc/self/io', 'utf8'))[1]);
  const before = bytesRead();
  const searcher = createSearcher({ watch: cwd });
  t.teardown(() => searcher.close());
  await searcher.ready();
  t.true(bytesRead() - before < 2e7);
  t.is((await searcher.searchFiles('fig', { cwd }).next()).value, 'b');
  t.like(await buildIndex(cwd, { check: true }), { changed: 1 });
});

testOnLinux('a search of more hard links than the watcher checks still skips them', async (t) => {
  const cwd = makeTree({ ...FRUIT, 'links/': '' });
  for (let n = 0; n < 2100; n++) fs.linkSync(path.join(cwd, 'b'), path.join(cwd, `links/${n}`));
  const outside = path.join(makeTree(), 'link');
  fs.linkSync(path.join(cwd, 'sub/c'), outside);
  await startWatcher(t, cwd);
  fs.appendFileSync(outside, 'plum\n');
  const { stdout } = await searchInTime(cwd, '--index plum');
  t.regex(stdout, /^a:plum\nsub\/c:plum\n[^]*skipped 2101 files[^]*The watcher answered/);
});

testIf(hasProgram('python3'), 'python3')('a file that is mapped for writing is always searched', async (t) => {
  const cwd = makeTree(FRUIT);
  await startWatcher(t, cwd);
  const program = `import mmap, sys
file = open('new', 'w+b', 0)
file.write(b'......')
memory = mmap.mmap(file.fileno(), 0)
for line in sys.stdin:
    memory[:] = line[:6].encode()
    print(flush=True)`;
  const writer = spawn('python3', ['-c', program], { cwd });
  t.teardown(() => writer.kill());
  const write = (word) => writer.stdin.write(`${word}\n`) && once(writer.stdout, 'data');
  await write('banana');
  // By now any other file would have a filter.
  await setTimeout(5500);
  await write('damson');
  t.is(await assertSame(t, cwd, 'damson'), 'new:damson\n');
  t.is(await watcherLine(cwd), 'The watcher answered');
  t.regex((await search(cwd, '', 'ugrep-indexer')).stdout, /Left out 1 file/);
});

testWithMounts('a search from another mount namespace sees its own mounts', async (t) => {
  const [cwd, other] = [makeTree(FRUIT), makeTree({ d: 'damson\n' })];
  await startWatcher(t, cwd);
  const script = `mount --bind "${other}" sub; ${SEARCH} damson`;
  const options = { cwd, env: cleanEnvironment(env), encoding: 'utf8' };
  t.is(execFileSync('unshare', ['-Urm', 'sh', '-ec', script], options), 'sub/d:damson\n');
  await untilAnswering(cwd);
});

testWithMounts('a bind mount that came and went between two searches leaves nothing stale', (t) => {
  const [cwd, other] = [makeTree(FRUIT), makeTree({ d: 'damson\n' })];
  const indexer = `"${process.execPath}" "${commandPath('ugrep-indexer')}" -q`;
  // The background check reads the mounted folder within the pause.
  const script = `${indexer} --detach; mount --bind "${other}" sub; sleep 3; umount sub; ${SEARCH} quince; ${indexer} --stop`;
  const options = { cwd, env: cleanEnvironment(env), encoding: 'utf8' };
  t.is(execFileSync('unshare', ['-Urm', 'sh', '-c', script], options), 'sub/c:quince\n');
});
