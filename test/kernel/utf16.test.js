import test from 'ava';
import fc from 'fast-check';
import { Kernel } from '../../build/kernel/kernel.js';
import { seeded } from '../support/seeded.js';

test('the kernel turns any UTF-16 into the UTF-8 that Node makes of it', (t) => {
  const kernel = new Kernel();
  const [source, target] = [kernel.allocate(4096), kernel.allocate(8192)];
  const unit = fc.oneof(fc.constantFrom(0, 0x7f, 0x80, 0x7ff, 0x800, 0xd800, 0xdbff, 0xdc00, 0xdfff), fc.nat(0xffff));
  const piece = fc.oneof(
    unit.map((code) => String.fromCharCode(code)),
    fc.string({ maxLength: 40 }),
    fc.constant('😀'),
  );
  const property = fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
    const text = pieces.join('');
    const end = kernel.loops.fromUtf16(target, source, source + kernel.bytes.write(text, source, 'utf16le'));
    t.true(kernel.bytes.subarray(target, end).equals(Buffer.from(text)));
  });
  fc.assert(property, seeded(2000));
});
