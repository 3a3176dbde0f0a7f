import test from 'ava';
import { Kernel } from '../../build/kernel/kernel.js';
import { Writer } from '../../build/output/writer.js';

function record(write) {
  const events = [];
  const outlet = {
    open: ({ path }) => events.push(`open ${path}`),
    write: (bytes) => events.push(Buffer.from(bytes).toString()),
  };
  const writer = new Writer(new Kernel(), outlet);
  writer.begin({ path: 'a' });
  write(writer);
  writer.flush();
  return events;
}

test('numbers of every size are exact', (t) => {
  for (const value of [0, 9, 10, 99, 100, 2 ** 31 - 1, 2 ** 31, 2 ** 32 + 5, 1e15, Number.MAX_SAFE_INTEGER]) {
    t.is(record((writer) => writer.number(value, 4))[1], String(value).padStart(4));
  }
});

test('a source without output is opened only on request', (t) => {
  t.deepEqual(record(String), []);
  t.deepEqual(
    record((writer) => writer.open()),
    ['open a'],
  );
});

test('discarded output leaves no trace, however much there was', (t) => {
  const events = record((writer) => {
    writer.hold();
    writer.bytes(Buffer.alloc(1 << 20, 'x'));
    writer.open();
    writer.discard();
    writer.release();
  });
  t.deepEqual(events, []);
});
