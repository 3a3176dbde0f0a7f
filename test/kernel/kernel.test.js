import test from 'ava';
import { Kernel } from '../../build/kernel/kernel.js';

test.serial('a kernel that is given back serves one more borrower, with zeroed memory', (t) => {
  const kernel = Kernel.acquire();
  const address = kernel.allocateUninitialized(1000);
  kernel.bytes.fill(7, address, address + 1000);
  kernel.addCallback(() => 0);
  kernel.release();
  t.true(Kernel.acquire() === kernel);
  t.true(Kernel.acquire() !== kernel);
  t.is(kernel.allocate(1000), address);
  t.deepEqual(kernel.bytes.subarray(address, address + 1000), Buffer.alloc(1000));
  t.is(
    kernel.addCallback(() => 0),
    0,
  );
});

test.serial('one that has grown is not kept', (t) => {
  const kernel = Kernel.acquire();
  kernel.allocateUninitialized(100 << 20);
  kernel.release();
  t.true(Kernel.acquire() !== kernel);
});
