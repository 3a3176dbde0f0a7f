import test from 'ava';
import { Chain } from '../../build/schedule/chain.js';
import { Splitter } from '../../build/schedule/parts/splitter.js';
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
  test(`a file of some megabytes ${isCut ? 'is cut' : 'stays whole'} for ${why}`, async (t) => {
    const plan = { ...(await planFor(cwd, pattern, ['log'])), threads: 2 };
    const { links } = await Chain.create({ plan }, {});
    const splitter = new Splitter(plan, links, {}, { joinsParts: true });
    t.is(splitter.split({ path: 'log', kind: 'disk', needsMagic: false }, text.length) !== undefined, isCut);
  });
}
