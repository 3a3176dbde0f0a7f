import test from 'ava';
import { gzipSync } from 'node:zlib';
import { search } from '../../build/index.js';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree } from '../support/run.js';

const CODE = `import os

class Pond:
    depth = 2

    @cached
    def fish(self):
        one = 1
        two = 2
        return one + two

    def drain(self):
        pass

one_more = 1
`;
const files = { 'a.py': CODE, 'a.txt': CODE, 'crlf.py': CODE.replaceAll('\n', '\r\n'), 'a.py.gz': gzipSync(CODE) };
const FISH = '7=    def fish(self):|';
const printed = async (line, more = files) => (await runInProcess('ugrep', words(line), { files: more })).stdout;

for (const [line, expected] of [
  ['-n --show-function one a.py', `${FISH}8:        one = 1|10:        return one + two|15:one_more = 1|`],
  ['-n --show-function depth|pass a.py', '3=class Pond:|4:    depth = 2|12=    def drain(self):|13:        pass|'],
  ['-n --show-function fish|two.= a.py', '7:    def fish(self):|9:        two = 2|'],
  ['-n --show-function two.= a.txt', '9:        two = 2|'],
  ['-nz --show-function two.= a.py.gz', `${FISH}9:        two = 2|`],
  ['-n --show-function -B1 one.= a.py', `${FISH}8:        one = 1|`],
  ['-n --show-function -B1 return a.py', `${FISH}--|9-        two = 2|10:        return one + two|`],
  ['-no --show-function two.= a.py', `${FISH}9:two =|`],
  ['-n --show-function 1\\n.*two a.py', `${FISH}8:        one = 1|9|        two = 2|`],
  ['-n --show-function -Z1 retvrn a.py', `${FISH}10:        return one + two|`],
  ['-n --show-function -P (t)wo(?=.=) --replace=%1 a.py', `${FISH}9:        t = 2|`],
  ['-nv -K9,9 --show-function x a.py', `${FISH}9:        two = 2|`],
  ['-n --show-function --files two.= --and nothing a.py', ''],
  ['-c --show-function one a.py', '3|'],
  [
    '-n --function-context -m1 cached|two a.py',
    `6:    @cached|${FISH}8-        one = 1|9-        two = 2|10-        return one + two|`,
  ],
  ['-n --function-context import|pass a.py', '1:import os|--|12=    def drain(self):|13:        pass|'],
  ['--csv --show-function pass|import a.py', '"","import os"|"    def drain(self):","        pass"|'],
  ['--format=%[in]E%n%~ --show-function pass|import a.py', '1|in    def drain(self)::13|'],
]) {
  test(line, async (t) => t.is((await printed(line)).replaceAll('\n', '|'), expected));
}

test('JSON, JSON Lines and XML name the function in a field', async (t) => {
  const drain = { line: 12, text: '    def drain(self):' };
  t.deepEqual(JSON.parse(await printed('--json --show-function pass crlf.py'))[0].matches[0].function, drain);
  const events = (await printed('--jsonl --show-function pass a.py')).trim().split('\n').map(JSON.parse);
  t.deepEqual([events[1].type, events[1].data.function], ['match', drain]);
  t.regex(await printed('--xml --show-function pass a.py'), /<match function=" {4}def drain\(self\):">/);
});

test('a hit has its function, and under functionContext the rest of it', async (t) => {
  const cwd = makeTree({ 'a.py': CODE });
  const hitOf = async (options) => {
    for await (const hit of search('two =', { cwd, ...options })) return hit;
  };
  t.like(await hitOf({ showFunction: true }), { function: { line: 7, text: '    def fish(self):' }, before: [] });
  const { before, after } = await hitOf({ functionContext: true });
  t.deepEqual(
    [...before, ...after].map(({ line }) => line),
    [6, 7, 8, 10],
  );
});

test('a function is found across the chunks of a large file, with any number of threads', async (t) => {
  const big = { 'big.c': `int f(void)\n{\n${'  step();\n'.repeat(900_000)}  done();\n}` };
  t.is(await printed('-n -J2 --show-function done big.c', big), '1=int f(void)\n900003:  done();\n');
});
