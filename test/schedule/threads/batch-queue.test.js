import test from 'ava';
import { BatchQueue } from '../../../build/schedule/threads/batch-queue.js';

const TRAITS = ['disk', 'piecemeal'].flatMap((kind) => [false, true].map((needsMagic) => ({ kind, needsMagic })));
TRAITS[3].noFollow = true;

for (const [title, count, name] of [
  ['a full batch', 256, 'a/path/of/the/length/that/is/usual/é'],
  ['a batch with stray bytes in its names', 4, '[\udce9'],
]) {
  test(`${title} can be claimed, and its files keep their traits`, (t) => {
    const files = Array.from({ length: count }, (_, index) => ({ path: name + index, ...TRAITS[index % 4] }));
    const queue = new BatchQueue(BatchQueue.allocate());
    queue.clear(2);
    t.true(queue.post({ kind: 'files', files }));
    t.deepEqual(queue.claim(1), { number: 0, files });
  });
}
