import test from 'ava';
import { words } from '../support/in-process.js';
import { run } from '../support/run.js';

// The output has `|` for each newline.
for (const [line, stdout, status = 0, input = 'one\nTwo:2\nthree\n'] of [
  ['one three', 'one|three|'],
  ['', '', 1],
  ['-cv one', '2|'],
  ['-q one', ''],
  ['-q -p in one', 'in|'],
  ['-c -p in -m1 e', 'in:1|'],
  ['-niw -p in two', 'in:2:Two:2|'],
  ['-N -p in -x one', '+in:1:one|-in:2:Two:2|-in:3:three|'],
  ['-Nv e', '-1:one|+2:Two:2|-3:three|'],
  ['-z one', 'one\0'],
  ['-0 b', 'a|b|', 0, 'a\nb\0c\0'],
  ['--report zzz o:', '-1:0:one|+2:4:Two:2|#2:1:o\\::2:2:6:2:ere:o\\:|-3:10:three|'],
  ['--report x|y|w h|z', '-1:0:one|+2:4:Two:2|#2:1:w:1:1:5:1:ere:x|y|w|+3:10:three|#3:2:h:1:1:11:2:ere:h|z|'],
  ['--syntax=glob t*e', 'three|'],
  ['--syntax=multilog *:2', 'Two:2|'],
  ['--syntax=loki <name>:<_>', 'Two:2|'],
  ['(', '', 2],
]) {
  test(`filter ${line}`, (t) => {
    const result = run('filter', words(line), { input });
    t.deepEqual([result.stdout.replaceAll('\n', '|'), result.status], [stdout, status], result.stderr);
  });
}
