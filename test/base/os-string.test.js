import test from 'ava';
import fc from 'fast-check';
import { bytesOf, fsPath, stringOf } from '../../build/base/os-string.js';
import { seeded } from '../support/seeded.js';

test('any bytes survive a trip through a string', (t) => {
  const byte = fc.oneof(fc.constantFrom(0x61, 0xc3, 0xa9, 0xed, 0xb2, 0x80, 0xf0, 0x9f), fc.nat(255));
  const survives = (bytes) => bytesOf(stringOf(Buffer.from(bytes))).equals(Buffer.from(bytes));
  t.notThrows(() => fc.assert(fc.property(fc.array(byte), survives), seeded(2000)));
});

test('a path stays a string unless it holds a stray byte', (t) => {
  t.is(fsPath('é💀.txt'), 'é💀.txt');
  t.deepEqual(fsPath('n\udcff'), Buffer.of(0x6e, 0xff));
});
