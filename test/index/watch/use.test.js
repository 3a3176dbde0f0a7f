// The ways to start, use and stop a watcher.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cleanEnvironment, commandPath, makeTree, ROOT, run } from '../../support/run.js';
import { env, search, searchInTime, socketsIn, startWatcher, testOnLinux, watcherLine } from './support.js';

const FRUIT = { a: 'plum\n', b: 'cherry\n', 'sub/c': 'plum\n' };

testOnLinux('--detach, --status, a second watcher and --stop', async (t) => {
  const cwd = makeTree(FRUIT);
  const indexer = (...args) => run('ugrep-indexer', args, { cwd, env });
  t.teardown(() => indexer('--stop'));
  t.like(indexer('--status'), { status: 1, stdout: `No watcher is running for ${cwd}.\n` });
  const started = indexer('--watch', '--detach');
  t.regex(started.stdout, /Indexed 3 files[^]* is ready: 3 files in 2 folders\.\n$/);
  t.is(started.status, 0);
  t.is(await watcherLine(cwd), 'The watcher answered');
  t.regex(indexer('--status', 'sub').stdout, /^The watcher of .* \(process \d+\) is ready/);
  for (const flag of ['--watch', '--detach']) {
    t.like(indexer(flag), { status: 2, stderr: `ugrep-indexer: a watcher is already running for ${cwd}\n` });
  }
  t.like(indexer('--stop'), { status: 0, stdout: `Stopped the watcher of ${cwd}.\n` });
  t.deepEqual([indexer('--stop').status, indexer('-c').status, socketsIn()], [1, 0, []]);
  t.like(indexer('-q', '--detach'), { status: 0, stdout: '' });
  t.like(indexer('--detach', 'missing'), { status: 2, stderr: 'ugrep-indexer: missing: no such directory\n' });
});

testOnLinux('a signal ends a watcher cleanly', async (t) => {
  const watcher = await startWatcher(t, makeTree(FRUIT));
  watcher.kill('SIGINT');
  t.deepEqual([await watcher.exited, socketsIn()], [[0, null], []]);
});

testOnLinux('UGREP_INDEX turns the index on in every dialect, and changes nothing else', async (t) => {
  const cwd = makeTree(FRUIT);
  const variables = { UGREP_INDEX: '1' };
  await startWatcher(t, cwd);
  t.regex((await searchInTime(cwd, 'plum', variables)).stdout, /The watcher answered/);
  t.notRegex((await search(cwd, '--no-index --stats plum', 'ug', variables)).stdout, /watcher/);
  t.notRegex((await search(cwd, '--stats plum', 'ug', { UGREP_INDEX: '0' })).stdout, /watcher/);
  for (const [program, args] of [
    ['ug', 'plum .'],
    ['grep', 'plum .'],
    ['grep', '-r plum'],
    ['pcregrep', '-r plum .'],
    ['rg', '--sort=path plum'],
    ['rg', 'damson'],
    ['rg', '-tc damson'],
  ]) {
    t.deepEqual(await search(cwd, args, program, variables), await search(cwd, args, program));
  }
  t.is(run('grep', ['plum'], { cwd, env: { ...env, ...variables }, input: 'a plum\n' }).stdout, 'a plum\n');
});

testOnLinux('grep still warns of an output file that cannot match', async (t) => {
  const cwd = makeTree(FRUIT);
  await startWatcher(t, cwd);
  const { status, stderr } = spawnSync(
    'sh',
    ['-c', '"$@" >> b', 'sh', process.execPath, commandPath('grep'), '-r', 'damson'],
    {
      cwd,
      env: cleanEnvironment({ ...env, UGREP_INDEX: '1' }),
      encoding: 'utf8',
    },
  );
  t.deepEqual([status, stderr], [2, 'grep: b: input file is also the output\n']);
});

/** Runs a program that uses the library, in a process of its own, which must end by itself. */
function runProgram(cwd, body) {
  const source = `import fs from 'node:fs';
    import { createSearcher } from ${JSON.stringify(path.join(ROOT, 'dist/index.cjs'))};
    const print = async (results) => { const all = []; for await (const each of results) all.push(each); console.log(all.join()); };
    ${body}`;
  return spawnSync(process.execPath, ['--input-type=module', '-e', source], {
    cwd,
    env: cleanEnvironment(env),
    encoding: 'utf8',
  });
}

testOnLinux('a searcher watches a tree inside the process', (t) => {
  const cwd = makeTree(FRUIT);
  const program = `
    const searcher = createSearcher({ watch: '.' });
    await print(searcher.searchFiles('plum'));
    await searcher.ready();
    fs.writeFileSync('b', 'plum');
    await Promise.all([print(searcher.searchFiles('plum')), print(searcher.searchFiles('PLUM', { ignoreCase: true }))]);
    const bytesRead = () => Number(/rchar: (\\d+)/.exec(fs.readFileSync('/proc/self/io', 'utf8'))[1]);
    for (const index of [undefined, false]) {
      const before = bytesRead();
      await print(searcher.searchFiles('cherry', { index }));
      console.log(bytesRead() - before > 1e7 ? 'read' : 'skipped');
    }
    searcher.close();`;
  fs.writeFileSync(path.join(cwd, 'large'), 'damson\n'.repeat(2e6));
  t.like(runProgram(cwd, program), {
    status: 0,
    stderr: '',
    stdout: 'a,sub/c\na,b,sub/c\na,b,sub/c\n\nskipped\n\nread\n',
  });
  t.deepEqual(socketsIn(), []);
});

testOnLinux('a watching searcher keeps no process alive, and leaves no temporary file', (t) => {
  const cwd = makeTree(FRUIT);
  const program = `
    await createSearcher({ watch: '.' }).ready();
    createSearcher({ watch: 'sub' });
    const closed = createSearcher({ watch: '.' });
    closed.close();
    await closed.ready().catch((error) => console.log(error.message));
    try { createSearcher({ watch: 'a' }); } catch (error) { console.log(error.name, error.message); }`;
  t.like(runProgram(cwd, program), {
    status: 0,
    stderr: '',
    stdout: `the searcher is closed\nOptionError watch: there is no folder ${cwd}/a\n`,
  });
  t.deepEqual(fs.readdirSync(cwd).sort(), ['a', 'b', 'sub']);
});
