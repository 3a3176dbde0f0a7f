import test from 'ava';
import { SearchTask } from '../../build/schedule/search-task.js';
import { FileSplitter } from '../../build/schedule/parts/file-splitter.js';
import { makeTree } from '../support/run.js';
import { planFor } from './support.js';

const text = 'id=1 GET /index; 200\n'.repeat(300_000);
const cwd = makeTree({ log: text });

for (const [pattern, isCut, why] of [
  ['Sherlock', false, 'a rare literal'],
  ['index', true, 'a literal that its head is full of'],
  ['e', true, 'a literal that is common anywhere'],
  [String.raw`\w{9}`, true, 'no literal'],
]) {
  test(`a file of some megabytes ${isCut ? 'is split' : 'stays whole'} for ${why}`, async (t) => {
    const plan = { ...(await planFor(cwd, pattern, ['log'])), threads: 2 };
    const { pipeline } = await SearchTask.create({ plan }, {});
    const splitter = new FileSplitter(plan, pipeline, {}, { joinsParts: true });
    t.is(splitter.split({ path: 'log', kind: 'disk', needsMagic: false }) !== undefined, isCut);
  });
}
