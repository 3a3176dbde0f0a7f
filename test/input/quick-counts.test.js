import assert from 'node:assert/strict';
import test from 'ava';
import fc from 'fast-check';
import { isBinary } from '../../build/input/text/detect.js';
import { KernelConverter } from '../../build/input/text/kernel-converter.js';
import { isMostlyUtf8 } from '../../build/input/text/mostly-utf8.js';
import { Kernel } from '../../build/kernel/kernel.js';
import { seeded } from '../support/seeded.js';

const converter = new KernelConverter(new Kernel());

const piece = fc.oneof(
  { weight: 8, arbitrary: fc.integer({ min: 0x80, max: 0xff }).map((byte) => Buffer.of(byte)) },
  { weight: 1, arbitrary: fc.integer({ min: 1, max: 0x20 }).map((byte) => Buffer.of(byte)) },
  {
    weight: 4,
    arbitrary: fc.constantFrom('é', 'я', '日', '🍐', ' word ', 'x'.repeat(40)).map((text) => Buffer.from(text)),
  },
);
const texts = fc.array(piece, { maxLength: 60, size: 'max' }).map((pieces) => Buffer.concat(pieces));

test("the kernel's quick counts change neither what is binary nor what is UTF-8", (t) => {
  const property = fc.property(texts, (text) => {
    assert.equal(isBinary(text, 'content', converter), isBinary(text, 'content'));
    assert.equal(isMostlyUtf8(text, converter), isMostlyUtf8(text));
  });
  t.notThrows(() => fc.assert(property, seeded(3000)));
});
