// Programs from npm that spawn ripgrep, run unchanged with ours in its place. UGREP_TEST_CLIENTS names a folder in which
// `ripgrep-node` and `mcp-ripgrep` are installed.
import ava from 'ava';
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { cleanEnvironment, IS_WINDOWS, makeTree, ROOT } from '../support/run.js';

/** Both clients quote for a POSIX shell. */
const CLIENTS = IS_WINDOWS ? undefined : process.env.UGREP_TEST_CLIENTS;
const test = CLIENTS ? ava : (title, body) => ava.skip(`${title} (skipped: needs posix and UGREP_TEST_CLIENTS)`, body);

const { rgPath } = createRequire(import.meta.url)(ROOT);
const tree = makeTree({
  '.ignore': 'built.js\n',
  'built.js': 'TODO\n',
  'a.js': 'x\n// TODO é todo\n',
  'b.md': 'TODO\n',
});

test('ripgrep-node parses the results of rgPath', (t) => {
  const { RipGrep } = createRequire(path.join(CLIENTS, 'index.js'))('ripgrep-node');
  const events = new RipGrep('todo', tree, rgPath).json().smartCase().type('js').run().asObject();
  t.is(events.length, 1);
  t.like(events[0].data, { path: { text: `${tree}/a.js` }, line_number: 2, submatches: [{ start: 3 }, { start: 11 }] });
});

/** The one change that the server needs. It quotes its arguments for a shell, so that is undone. */
const THROUGH_SPAWN_RG = `
  const { spawnRg } = require(${JSON.stringify(ROOT)});
  require('node:child_process').spawn = (_, args) => spawnRg(args.map((word) => word.replaceAll("'", '')));
  require('node:module').syncBuiltinESMExports();`;

test('the mcp-ripgrep server answers with a link named rg on its PATH', (t) =>
  checkServer(t, [], makeTree({ rg: { link: rgPath } }) + path.delimiter + process.env.PATH));

test('the mcp-ripgrep server answers through spawnRg', (t) =>
  checkServer(t, ['--require', path.join(makeTree({ 'swap.cjs': THROUGH_SPAWN_RG }), 'swap.cjs')], ''));

async function checkServer(t, flags, PATH) {
  const server = spawn(process.execPath, [...flags, path.join(CLIENTS, 'node_modules/mcp-ripgrep/dist/index.js')], {
    cwd: tree,
    env: cleanEnvironment({ PATH }),
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  t.teardown(() => server.kill());
  const replies = createInterface(server.stdout)[Symbol.asyncIterator]();
  let id = 0;
  const ask = async (method, params) => {
    server.stdin.write(`${JSON.stringify({ jsonrpc: '2.0', id: ++id, method, params })}\n`);
    return JSON.parse((await replies.next()).value).result;
  };
  const rowsOf = async (name, args) =>
    (await ask('tools/call', { name, arguments: { path: '.', ...args } })).content[0].text.trim().split('\n').sort();

  await ask('initialize', {
    protocolVersion: '2024-11-05',
    capabilities: {},
    clientInfo: { name: 'test', version: '1' },
  });
  t.deepEqual(await rowsOf('search', { pattern: 'TO+DO' }), ['./a.js:2:// TODO é todo', './b.md:1:TODO']);
  t.deepEqual(await rowsOf('advanced-search', { pattern: 'x', fileType: 'js', context: 1 }), [
    './a.js-2-// TODO é todo',
    './a.js:1:x',
  ]);
  t.deepEqual(await rowsOf('count-matches', { pattern: 'todo', caseSensitive: false, countLines: false }), [
    './a.js:2',
    './b.md:1',
  ]);
  t.deepEqual(await rowsOf('list-files', {}), ['./a.js', './b.md']);
  t.true((await rowsOf('list-file-types', {})).includes('rust: *.rs'));
}
