// Runs the examples of docs/library.md against the package as npm packs it.
import { execFileSync, execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { blocksOf, commandsOf, runExample } from '../support/examples.js';
import { makeTree, ROOT, testWith } from '../support/run.js';

const page = fs.readFileSync(path.join(ROOT, 'docs/library.md'), 'utf8');
const { dependencies } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));

/** Unpacks the package as an install would. Its dependencies are links, so no registry is needed. */
function install() {
  const links = Object.keys(dependencies).map((name) => path.join('node_modules', name));
  const project = makeTree({
    ...Object.fromEntries(links.map((link) => [link, { link: path.join(ROOT, link) }])),
    'node_modules/ugrep-ts/': '',
    'work/': '',
  });
  // npm runs `prepare` even under --ignore-scripts, and that must not rebuild what other tests are running.
  const env = { ...process.env, npm_config_script_shell: 'true' };
  const file = execSync(`npm pack --silent --pack-destination "${project}"`, { cwd: ROOT, env, encoding: 'utf8' });
  execFileSync('tar', ['xzf', file.trim(), '-C', 'node_modules/ugrep-ts', '--strip-components=1'], { cwd: project });
  return project;
}

testWith(
  'posix',
  'npm',
  'tar',
  'sh',
  'true',
)('the examples print what their comments say', (t) => {
  const project = install();
  const cwd = path.join(project, 'work');
  for (const { command } of commandsOf(page)) runExample(command, cwd);
  const examples = blocksOf(page, 'js');
  t.true(examples.length > 3);
  for (const example of examples) {
    const script = path.join(project, example.includes('require(') ? 'example.cjs' : 'example.mjs');
    fs.writeFileSync(script, example);
    const expected = [...example.matchAll(/; \/\/ (.*)/g)].flatMap(([, comment]) => comment.split(' ⏎ '));
    t.deepEqual(execFileSync(process.execPath, [script], { cwd, encoding: 'utf8' }).trimEnd().split('\n'), expected);
  }
});
