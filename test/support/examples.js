// Reads and runs the examples in a page of the manual.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { cleanEnvironment, commandPath, makeTree } from './run.js';

const COMMANDS = ['ug', 'ugrep', 'ugrep-indexer'];
let links;
const makeLinks = () => makeTree(Object.fromEntries(COMMANDS.map((name) => [name, { link: commandPath(name) }])));

export function blocksOf(page, language) {
  return [...page.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map(([, block]) => block);
}

/** Each `$ ` line of the `console` blocks, with the output that follows it. */
export function commandsOf(page) {
  return blocksOf(page, 'console').flatMap((block) =>
    [...block.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)].map(([, command, output]) => ({ command, output })),
  );
}

/** What a shell command prints on both its outputs. */
export function runExample(command, cwd) {
  const env = cleanEnvironment({
    PATH: [(links ??= makeLinks()), path.dirname(process.execPath), process.env.PATH].join(path.delimiter),
    // macOS's tar would add a member for the attributes of each file.
    COPYFILE_DISABLE: '1',
  });
  return spawnSync('sh', ['-c', `exec 2>&1; ${command}`], { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe'] })
    .stdout;
}
