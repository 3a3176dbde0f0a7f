import fs from 'node:fs';
import path from 'node:path';
import test from 'ava';
import { readTextLines } from '../../build/input/text-file.js';
import { makeTree } from '../support/run.js';

test('a list of a million paths is read whole', (t) => {
  const list = path.join(makeTree({ list: 'some/folder/of/a/project/file.txt\n'.repeat(1e6) }), 'list');
  t.is(readTextLines(list).length, 1e6);
});

test('a list beyond the limit is refused', (t) => {
  const list = path.join(makeTree({ list: '' }), 'list');
  fs.truncateSync(list, 2 ** 27 + 1);
  t.throws(() => readTextLines(list), { name: 'LimitError', message: /larger than 128 MiB/ });
});
