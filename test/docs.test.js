// Runs the examples of the manual: each page's `console` blocks in order, in a folder of its own.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { commandsOf, runExample } from './support/examples.js';
import { makeTree, ROOT, testWith } from './support/run.js';

const testInShell = testWith('posix', 'gzip', 'tar', 'tr', 'grep');
const pages = ['README.md', ...fs.readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`)];

for (const page of pages.filter((name) => name.endsWith('.md'))) {
  const text = fs.readFileSync(path.join(ROOT, page), 'utf8');
  const commands = commandsOf(text);
  const links = [...text.matchAll(/\]\((?!https:)([^)#]+)/g)].map(([, target]) => target);

  test(`the links of ${page} lead to files`, (t) => {
    const missing = links.filter((target) => !fs.existsSync(path.join(ROOT, path.dirname(page), target)));
    t.deepEqual(missing, []);
  });

  if (commands.length === 0) continue;
  testInShell(`the examples of ${page} are true`, (t) => {
    const cwd = makeTree();
    for (const { command, output } of commands) t.is(runExample(command, cwd), output, command);
  });
}
