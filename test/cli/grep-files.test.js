// How the GNU grep dialect treats operands, links and its own output file.
import test from 'ava';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cleanEnvironment, commandPath, makeTree, native, run, testWith } from '../support/run.js';

const FILES = { 'src/sub/a': 'x\n', 'links/a': 'x\n' };
const LINKS = { 'links/broken': { link: 'nowhere' }, 'links/loop': { link: '.' } };
const BROKEN = 'grep: links/broken: No such file or directory\n';
const LOOP = 'grep: links/loop: warning: recursive directory loop\n';

for (const [line, stdout, status, stderr = ''] of [
  ['-r --exclude-dir=src src/', 'src/sub/a\n', 0],
  ['-r --exclude-dir=src ./src', '', 1],
  ['-r --exclude-dir=src/sub src', 'src/sub/a\n', 0],
  ['-r --exclude-dir=s*b/ src/sub/', 'src/sub/a\n', 0],
  ['--exclude=sr*a src/sub/a links/a', 'links/a\n', 0],
  ['--include=sub/a src/sub/a links/a', 'src/sub/a\n', 0],
  ['-R --exclude-dir=loop links', 'links/a\n', 2, BROKEN],
  ['-R --exclude=broken links', 'links/a\n', 0, LOOP],
  ['-Rs links', 'links/a\n', 2],
]) {
  const followsLinks = line.startsWith('-R');
  (followsLinks ? testWith('symlinks') : test)(`grep -l x ${line}`, (t) => {
    const files = followsLinks ? { ...FILES, ...LINKS } : FILES;
    t.like(run('grep', ['-l', 'x', ...line.split(' ')], { files }), {
      stdout: native(stdout),
      stderr: native(stderr),
      status,
    });
  });
}

const refusal = (program, name) => `${program}: ${name}: input file is also the output\n`;

for (const [line, status, added, stderr = ''] of [
  ['grep x', 2, '', refusal('grep', '(standard input)')],
  ['grep x f', 2, '', refusal('grep', 'f')],
  ['grep -r x', 2, '', refusal('grep', 'f')],
  ['grep -c x f', 0, '1\n'],
  ['grep -m1 x', 0, 'x\n'],
  ['ugrep x', 2, '', refusal('ugrep', '(standard input)')],
  ['ugrep -c x', 0, '1\n'],
  ['ugrep -r x', 1, ''],
]) {
  test(`${line} <f >>f`, (t) => {
    const file = path.join(makeTree({ f: 'x\n' }), 'f');
    const [program, ...args] = line.split(' ');
    const stdio = [fs.openSync(file, 'r'), fs.openSync(file, 'a'), 'pipe'];
    const options = { cwd: path.dirname(file), env: cleanEnvironment(), stdio, encoding: 'utf8' };
    t.like(spawnSync(process.execPath, [commandPath(program), ...args], options), { status, stderr });
    for (const descriptor of stdio.slice(0, 2)) fs.closeSync(descriptor);
    t.is(fs.readFileSync(file, 'utf8'), `x\n${added}`);
  });
}
