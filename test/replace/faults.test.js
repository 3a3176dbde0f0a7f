// Kills real runs of --write at each of their steps, and makes each step fail.
import ava from 'ava';
import fc from 'fast-check';
import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInProcess } from '../support/in-process.js';
import { cleanEnvironment, commandPath, makeTree, run, testWith } from '../support/run.js';
import { seeded } from '../support/seeded.js';

// Some tests replace functions of `fs`, and the others wait for a child without a pause.
const test = ava.serial;
const PRELOAD = fileURLToPath(new URL('fault.cjs', import.meta.url));
const ARGS = ['old', '--replace=newer', '--write'];
const [OLD, NEW] = ['old\n'.repeat(4), 'newer\n'.repeat(4)];
/** How many calls of a write fault.cjs counts. The fifth is the first rename, and the last the second. */
const STEPS = 10;
/** The step at which the stand-in has the file's name, and the inode is half written. */
const HALFWAY = 7;

const read = (cwd, name) => fs.readFileSync(path.join(cwd, name), 'utf8');
const contentsOf = (cwd) => Object.fromEntries(fs.readdirSync(cwd).map((name) => [name, read(cwd, name)]));

function identityOf(cwd, name) {
  const { ino, mode, uid, gid, nlink } = fs.statSync(path.join(cwd, name), { bigint: true });
  return { ino, mode, uid, gid, nlink };
}

function runWithFault(cwd, fault, args) {
  return run('ugrep', args, { cwd, env: { FAULT: fault, NODE_OPTIONS: `--require ${JSON.stringify(PRELOAD)}` } });
}

const killed = fc.record({
  name: fc.constantFrom('f', '.f g', 'é'.repeat(125)),
  mode: fc.constantFrom(0o600, 0o640, 0o664, 0o755, 0o604),
  lines: fc.integer({ min: 1, max: 30_000 }),
  word: fc.constantFrom('', 'new', 'much newer'),
});

test('a kill at each step leaves the file whole and no more open, and the next edit gives it its inode back', async (t) => {
  for (const [index, { name, mode, lines, word }] of fc.sample(killed, seeded(STEPS)).entries()) {
    const step = (index % STEPS) + 1;
    const [before, after] = ['old\n'.repeat(lines), `${word}\n`.repeat(lines)];
    const cwd = makeTree({ [name]: before });
    fs.chmodSync(path.join(cwd, name), mode);
    const identity = identityOf(cwd, name);
    const { status } = runWithFault(cwd, `${step}:SIGKILL`, ['old', `--replace=${word}`, '--write', name]);
    t.not(status, 0, `step ${step}`);
    const left = read(cwd, name);
    t.true(left === (step <= 5 ? before : after), `step ${step}`);
    for (const entry of fs.readdirSync(cwd)) {
      const { ino, mode: now } = identityOf(cwd, entry);
      // Any other inode lacks the access control list, so only its owner may have access.
      if (ino === identity.ino || process.platform === 'win32') t.is(now, identity.mode);
      else t.is(now & 0o7777n, identity.mode & 0o700n);
    }

    const next = await runInProcess('ugrep', ['-q', 'none', '--replace=y', '--write', step % 2 ? '.' : name], { cwd });
    t.like(next, { status: 1, stderr: '' });
    t.deepEqual([contentsOf(cwd), identityOf(cwd, name)], [{ [name]: left }, identity]);
  }
});

/** File times move in ticks of some milliseconds, so a write right after the kill may carry the same time. */
function writeInLaterTick(cwd) {
  const changedAt = (name) => fs.statSync(path.join(cwd, name), { bigint: true }).ctimeNs;
  const original = fs.readdirSync(cwd).find((name) => name.endsWith('.old'));
  do fs.writeFileSync(path.join(cwd, 'f'), NEW);
  while (changedAt('f') <= changedAt(original));
}

for (const [title, meddle] of [
  ['has been written since', writeInLaterTick],
  ['lies in a folder that others can write to', (cwd) => fs.chmodSync(cwd, 0o777)],
]) {
  testWith('posix')(`a stand-in that ${title} stays private, and gets a warning`, (t) => {
    const cwd = makeTree({ f: OLD });
    runWithFault(cwd, `${HALFWAY}:SIGKILL`, [...ARGS, 'f']);
    meddle(cwd);
    const { status, stderr } = run('ugrep', ['-q', 'newer', '--replace=secret', '--write', 'f'], { cwd });
    t.regex(stderr, /^ugrep: .*\.f\.ugrep-\d+\.old: an edit that was killed left the permissions here/);
    t.deepEqual([status, identityOf(cwd, 'f').mode & 0o77n], [2, 0n]);
    t.is(Object.values(contentsOf(cwd)).filter((text) => text.includes('secret')).length, 1);
  });
}

test('the files of a write that is still going on are left alone', async (t) => {
  const files = { f: OLD, [`.g.ugrep-${process.ppid}.new`]: OLD };
  const cwd = makeTree(files);
  t.like(await runInProcess('ugrep', ['-r', '--hidden', ...ARGS], { cwd }), { status: 0 });
  t.deepEqual(contentsOf(cwd), { ...files, f: NEW });
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  testWith('posix')(`${signal} waits for the files in hand, and stops before the others`, (t) => {
    const cwd = makeTree(Object.fromEntries(Array.from({ length: 20 }, (_, index) => [index, OLD])));
    const { status, stderr } = runWithFault(cwd, `60:${signal}`, ['-r', ...ARGS]);
    t.is(status, null);
    t.deepEqual(Object.values(contentsOf(cwd)).sort(), [...Array(16).fill(NEW), ...Array(4).fill(OLD)]);
    t.is(stderr.match(/: 4 replacements\n/g).length, 16);
  });
}

/** Edits `f` while `fault` runs in place of some calls of a function of `fs`: the nth, or all if `nth` is 0. */
async function editWith(faults) {
  const cwd = makeTree({ f: OLD });
  const identity = identityOf(cwd, 'f');
  const originals = { ...fs };
  for (const [name, nth, fault] of faults) {
    let calls = 0;
    fs[name] = (...args) =>
      (++calls === nth || nth === 0 ? fault(cwd, ...args) : undefined) ?? originals[name](...args);
  }
  try {
    return { cwd, identity, ...(await runInProcess('ugrep', [...ARGS, 'f'], { cwd })) };
  } finally {
    for (const [name] of faults) fs[name] = originals[name];
  }
}

function fail(_, ...args) {
  const error = Object.assign(new Error('EIO: injected fault, call'), { code: 'EIO' });
  if (typeof args.at(-1) !== 'function') throw error;
  return setImmediate(args.at(-1), error);
}

const NO_LINKS = ['linkSync', 0, fail];

for (const faults of [
  [['writeFileSync', 1, fail]],
  [['fsync', 1, fail]],
  [['renameSync', 1, fail]],
  [['writeFileSync', 2, fail]],
  [['ftruncateSync', 1, fail]],
  [NO_LINKS, ['renameSync', 2, fail]],
]) {
  test(`a failure of ${faults.map(([name, nth]) => `${name} ${nth}`).join(' and ')} leaves all as it was`, async (t) => {
    const { cwd, identity, status, stderr } = await editWith(faults);
    t.is(stderr, 'ugrep: f: not changed: Injected fault\nugrep: 0 replacements in 0 files\n');
    t.deepEqual([status, contentsOf(cwd), identityOf(cwd, 'f')], [2, { f: OLD }, identity]);
  });
}

test('a file system without hard links keeps the inode too', async (t) => {
  const { cwd, identity, status } = await editWith([NO_LINKS]);
  t.deepEqual([status, contentsOf(cwd), identityOf(cwd, 'f')], [0, { f: NEW }, identity]);
});

test('there, a file that a kill left between two names is put back', async (t) => {
  const { pid } = spawnSync(process.execPath, ['--version']);
  const cwd = makeTree({ [`.f.ugrep-${pid}.old`]: 'kept', [`.f.ugrep-${pid}.new`]: 'changed', g: OLD });
  await runInProcess('ugrep', [...ARGS, 'g'], { cwd });
  t.deepEqual(contentsOf(cwd), { f: 'kept', g: NEW });
});

test('a failure to rename the inode back says so', async (t) => {
  const { cwd, status, stderr } = await editWith([['renameSync', 2, fail]]);
  t.regex(stderr, /^ugrep: f: changed, but .*\.f\.ugrep-\d+\.old.*Injected fault\n/);
  t.deepEqual([status, read(cwd, 'f')], [2, NEW]);
});

const append = (cwd) => void fs.appendFileSync(path.join(cwd, 'f'), 'more\n');

for (const [name, nth, content] of [
  ['fsync', 1, OLD],
  ['renameSync', 1, OLD],
  ['ftruncateSync', 1, NEW],
]) {
  test(`what another program writes before ${name} is not lost`, async (t) => {
    const { cwd, status } = await editWith([[name, nth, append]]);
    t.deepEqual([status, read(cwd, 'f')], [2, `${content}more\n`]);
  });
}

test('a stat that gives no device does not make a file look changed', async (t) => {
  const { lstatSync } = fs;
  const withoutDevice = (_, ...args) => Object.assign(lstatSync(...args), { dev: args[1]?.bigint ? 0n : 0 });
  const { cwd, status } = await editWith([['lstatSync', 0, withoutDevice]]);
  t.deepEqual([status, read(cwd, 'f')], [0, NEW]);
});

testWith('linux', 'python3')('extended attributes and an access control list stay', (t) => {
  const cwd = makeTree({ f: OLD });
  const python = (code) =>
    execFileSync('python3', ['-c', `import os; ${code}`], { cwd, encoding: 'utf8', stdio: 'pipe' });
  // The owner and user 1234 may read and write, and the group may not.
  const list = '0200000001000600ffffffff02000600d204000004000000ffffffff10000600ffffffff20000000ffffffff';
  try {
    python(`os.setxattr('f', 'user.a', b'b'); os.setxattr('f', 'system.posix_acl_access', bytes.fromhex('${list}'))`);
  } catch {
    return t.pass('this file system has no extended attributes');
  }
  const attributes = () => python("print([(name, os.getxattr('f', name)) for name in os.listxattr('f')])");
  const before = attributes();
  run('ugrep', [...ARGS, 'f'], { cwd });
  t.deepEqual([read(cwd, 'f'), attributes()], [NEW, before]);
});

testWith('posix')('a write that the system cuts short loses nothing', (t) => {
  const large = OLD.repeat(1000);
  const cwd = makeTree({ a: OLD, b: large, c: OLD });
  const command = ['-c', 'ulimit -f 2 && exec "$@"', 'sh', process.execPath, commandPath('ugrep'), '-r', ...ARGS];
  const { status, stderr } = spawnSync('sh', command, { cwd, env: cleanEnvironment(), encoding: 'utf8' });
  t.is(status, 2);
  t.regex(stderr, /b: not changed: File too large/);
  t.deepEqual(contentsOf(cwd), { a: NEW, b: large, c: NEW });
});

testWith('linux')('a file that is longer than its size says is refused', (t) => {
  t.like(run('ugrep', ['Name', '--replace=x', '--diff', '/proc/self/status']), {
    stderr: 'ugrep: /proc/self/status: not changed: it is longer than its size says\n',
    status: 2,
  });
});
