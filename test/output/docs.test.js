import test from 'ava';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cleanEnvironment, commandPath, makeTree, ROOT } from '../support/run.js';

const page = fs.readFileSync(path.join(ROOT, 'docs/formats.md'), 'utf8');
const [, setup] = /```sh\n(.*?)```/s.exec(page);
const examples = [...page.matchAll(/^\$ (.*)\n((?:(?!\$ |```).*\n)*)/gm)];

for (const [, command, expected] of examples) {
  test(`docs/formats.md: ${command}`, (t) => {
    const script = `ug() { '${process.execPath}' '${commandPath('ug')}' "$@"; }\n${setup}${command}`;
    const { stdout } = spawnSync('sh', ['-c', script], { cwd: makeTree(), env: cleanEnvironment(), encoding: 'utf8' });
    t.is(stdout, expected);
  });
}
