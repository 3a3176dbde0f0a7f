// --in and --definitions together with the other options.
import test from 'ava';
import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { search } from '../../build/index.js';
import { packageFile } from '../../build/package-files.js';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree, testWith } from '../support/run.js';
import { seeded } from '../support/seeded.js';
import { openTerminal } from '../tui/tmux.js';
import { tokensOf } from './support.js';

const CODE = `// port of call
open("port", port); // ship
log(\`on \${port}\`, ship);
function port() {}
const portal = 1;
`;
const files = { 'a.ts': CODE, 'a.txt': CODE, 'b.ts': '// port\n', 'a.ts.gz': gzipSync(CODE) };
const ugrep = (line, more = files) => runInProcess('ugrep', words(line), { files: more });

for (const [line, expected] of [
  ['-wno --in=code port a.ts', '2:port|3:port|4:port|'],
  ['-bo --in=comments,strings port a.ts', '3:port|22:port|'],
  ['-c --in=comments --in=strings port a.ts', '2|'],
  ['-co --in=code --no-in port a.ts', '6|'],
  ['-c --in=code port a.ts a.txt b.ts', 'a.ts:4|b.ts:0|'],
  ['-l --in=code port a.ts a.txt b.ts', 'a.ts|'],
  ['-L --in=code port a.ts a.txt b.ts', 'b.ts|'],
  ['-hv --in=code port a.ts a.txt', '// port of call|'],
  ['-o --in=code port.* -K2,2 a.ts', 'port); // ship|'],
  ["-c --in=code -% 'port ship' a.ts", '1|'],
  ["-c --in=code -% 'port -ship' a.ts", '3|'],
  ["-l --in=code -%% 'port -call' a.ts b.ts", 'a.ts|'],
  ['-o --in=comments -Z1 shop a.ts', 'ship|'],
  ['-o --in=strings -P (p)or\\K. a.ts', 't|'],
  ['-n --in=comments (call|port.*)\\n\\w+ -o a.ts', '1:port of call|2|open|'],
  ['-cz --in=comments port a.ts.gz', '1|'],
  ['--in=strings --replace=dock port a.ts', 'open("dock", port); // ship|'],
  ['-o --definitions port\\w* a.ts', 'port|portal|'],
  ['-c --definitions -e function -e port\\( a.ts', '0|'],
  ['-c --definitions --in=comments port a.ts', '0|'],
]) {
  test(line, async (t) => t.is((await ugrep(line)).stdout.replaceAll('\n', '|'), expected));
}

test('a region that does not exist is an error that names those that do', async (t) => {
  t.regex((await ugrep('--in=code,prose port a.ts')).stderr, /code, comments, strings, not 'prose'/);
});

test('a comment holds across the chunks of a large file, with any number of threads', async (t) => {
  const big = { 'big.c': `/*\n${'  step();\n'.repeat(900_000)}  done();\n*/ done();` };
  t.is((await ugrep('-n -J2 --in=code done big.c', big)).stdout, '900003:*/ done();\n');
});

testWith('tmux')('-Q keeps to the regions and the definitions', async (t) => {
  const code = await openTerminal(t, 'ug -Q --in=comments a.ts b.ts', { files });
  await code.type('port');
  await code.sees(/2 lines in 2 files/);
  const names = await openTerminal(t, 'ug -Q -w --definitions -e port a.ts b.ts', { files });
  await names.sees(/4:\s+function port[^]*1 line in 1 file/);
});

test('the library takes both options', async (t) => {
  const cwd = makeTree({ 'a.ts': CODE, 'a.txt': CODE });
  const linesOf = async (options) => {
    const lines = [];
    for await (const hit of search(/port\b/, { cwd, ...options })) lines.push(hit.line);
    return lines;
  };
  t.deepEqual(await linesOf({ in: ['comments', 'strings'] }), [1, 2]);
  t.deepEqual(await linesOf({ definitions: true }), [4]);
});

test("a rename in this project's source changes the tokens that the TypeScript compiler's scanner gives", async (t) => {
  const paths = readdirSync(packageFile('src'), { recursive: true }).filter((path) => path.endsWith('.ts'));
  const property = fc.asyncProperty(
    fc.constantFrom(...paths.sort()),
    fc.infiniteStream(fc.nat()),
    async (path, picks) => {
      const text = readFileSync(join(packageFile('src'), path), 'utf8');
      const all = text.match(/\b[a-z]\w+/gi);
      const names = Array.from(picks.take(30), (pick) => all[pick % all.length]).join('|');
      let expected = text;
      for (const { start, end, isString } of tokensOf(path, text).reverse()) {
        const token = text.slice(start, end);
        const renamed = isString ? token : token.replace(new RegExp(`\\b(?:${names})\\b`, 'g'), 'renamed');
        if (renamed !== token) expected = expected.slice(0, start) + renamed + expected.slice(end);
      }
      const cwd = makeTree({ 'a.ts': text });
      await runInProcess('ugrep', ['-w', '--in=code', names, '--replace=renamed', '--write', 'a.ts'], { cwd });
      t.is(readFileSync(join(cwd, 'a.ts'), 'utf8'), expected, path);
    },
  );
  await fc.assert(property, seeded(25));
});

for (const [patterns, text] of [
  ['ts/zap_strings', "f(`no ${yes} no ${g({ yes }, yes)} no`, yes, `no`, /['\"]/, yes, 'no'); /* it's */ yes('no')"],
  ['ts/zap_strings', 'f(`no\nno ${yes}\n`, yes);\nif (a) { yes } else yes(`no`);\nyes(`\nno`);'],
  ['ts/zap_comments', "f('http://a', yes, 'src/**/*.ts', yes); /* no */ yes // no"],
  ['python/zap_strings', 'f(f"no {yes} no", yes, \'no\', {1: yes}, yes, "no")'],
  ['python/zap_comments', 'f("#fff", yes) # no'],
  ['ruby/zap_strings', "# it's\nyes('no')"],
]) {
  test(`${patterns} hides no code of ${JSON.stringify(text)}`, async (t) => {
    const { stdout } = await ugrep(`-ow -e yes|no -f ${patterns} a`, { a: text });
    t.deepEqual(stdout.match(/\w+/g), text.match(/yes/g));
  });
}

for (const [name, text] of [
  ['a.ts', 'export const { yes, no: yes, yes = no, no: { yes }, [no]: yes, ...yes } = no, [yes, , yes] = no;'],
  [
    'a.ts',
    'function yes() {\n  const { no } = no;\n}\nconst yes = { no, no: no };\nconst [yes] = no;\nconst { no } = require("no");',
  ],
  [
    'a.go',
    'const yes, yes = no, no\nconst (\n\tyes, yes int = no, no\n\tyes\n)\nvar no, no = 1, 2\nfunc yes(no, no int) {}',
  ],
  ['a.c', '/* a typedef */ typedef void (*yes)(int no);\n// #define no\n#define yes no'],
]) {
  test(`--definitions finds each name that ${JSON.stringify(text)} declares`, async (t) => {
    const { stdout } = await ugrep(`-ow --definitions yes|no ${name}`, { [name]: text });
    t.deepEqual(stdout.match(/\w+/g), text.match(/yes/g));
  });
}

test("--definitions finds Ruby's operators", async (t) => {
  const { stdout } = await ugrep('-n --definitions == a.rb', { 'a.rb': 'def ==(other)\n  a == other\nend\n' });
  t.is(stdout, '1:def ==(other)\n');
});
