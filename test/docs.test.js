// Runs the examples of the manual: each page's `console` blocks in order, in a folder of its own.
import fs from 'node:fs';
import path from 'node:path';
import { commandsOf, runExample } from './support/examples.js';
import { makeTree, ROOT, testWith } from './support/run.js';

const pages = ['README.md', ...fs.readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`)];

for (const page of pages.filter((name) => name.endsWith('.md'))) {
  const text = fs.readFileSync(path.join(ROOT, page), 'utf8');
  const commands = commandsOf(text);
  const links = [...text.matchAll(/\]\((?!https:)([^)#]+)/g)].map(([, target]) => target);

  testWith(
    'posix',
    'gzip',
    'tar',
    'tr',
    'grep',
  )(`${page} is true`, (t) => {
    const missing = links.filter((target) => !fs.existsSync(path.join(ROOT, path.dirname(page), target)));
    t.deepEqual(missing, []);
    const cwd = makeTree();
    for (const { command, output } of commands) t.is(runExample(command, cwd), output, command);
  });
}
