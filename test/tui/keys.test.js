import test from 'ava';
import fc from 'fast-check';
import { KeyDecoder } from '../../build/tui/terminal/keys.js';
import { seeded } from '../support/seeded.js';

function decode(...chunks) {
  const decoder = new KeyDecoder();
  const keys = [...chunks.flatMap((chunk) => decoder.push(Buffer.from(chunk))), ...decoder.flush()];
  return keys.map((key) => (key.kind === 'text' ? `'${key.text}'` : key.name)).join(' ');
}

const CASES = [
  ['aé漢😀', "'a' 'é' '漢' '😀'"],
  ['\r\t\x7f\b', 'enter tab backspace backspace'],
  ['\x03\x13\x1a\x1c', 'ctrl-c ctrl-s ctrl-z ctrl-\\'],
  ['\x1b', 'escape'],
  ['\x1b\x1b', 'escape escape'],
  ['\x1bl\x1bL\x1b}\x1b]\x1b\x7f', 'alt-l alt-L alt-} alt-] alt-backspace'],
  ['\x1b[', 'alt-['],
  ['\x1b[\x1b[', 'alt-[ alt-['],
  ['\x1b[A\x1bOB\x1b[C\x1b[D\x1b[Z', 'up down right left shift-tab'],
  ['\x1b[5~\x1b[6~\x1b[3~\x1b[1~\x1b[F', 'page-up page-down delete home end'],
  ['\x1bOP\x1b[11~\x1b[[A\x1bOQ', 'f1 f1 f1 f2'],
  ['\x1b[1;3C\x1b[1;5D\x1b[1;2C\x1b[3;5~\x1b\x1b[A', 'alt-right ctrl-left shift-right ctrl-delete alt-up'],
  [
    '\x1b[<64;3;4M\x1b[<65;3;4M\x1b[<67;1;1M\x1b[<68;1;1M\x1b[Ma!!',
    'wheel-up wheel-down wheel-right wheel-left wheel-down',
  ],
  ['\x1b[<0;3;4M\x1b[<0;3;4m\x1b[24~\x1b[?1;2cx', "'x'"],
  ['\x1b[200~a\tb\r\nc\x1b[A\n\x1b[201~\r', "'a\tb\nc\x1b[A' enter"],
];

for (const [input, expected] of CASES) {
  test(`decodes ${JSON.stringify(input)}`, (t) => t.is(decode(input), expected));
}

test('keys are the same wherever the input is cut', (t) => {
  for (const [input, expected] of CASES) t.is(decode(...Array.from(Buffer.from(input), (byte) => [byte])), expected);
});

test('any input is used up', (t) => {
  const pieces = fc.array(fc.constantFrom('\x1b', '[', 'O', 'M', '<', '1', ';', '~', '200~', '201~', 'A', 'é', '\0'));
  const isUsedUp = (input) => {
    const decoder = new KeyDecoder();
    for (const piece of input) decoder.push(Buffer.from(piece));
    decoder.flush();
    return !decoder.isUndecided;
  };
  t.notThrows(() => fc.assert(fc.property(pieces, isUsedUp), seeded(1000)));
});
