// A task whose files are instructions: the path `7:3000:slow` is file 7, which writes 3000 bytes after a nap.
import { isMainThread } from 'node:worker_threads';
import { serve } from '../../../build/schedule/threads/serve.js';

const nap = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);

const DEATHS = {
  throw() {
    throw new TypeError('a bug');
  },
  exit: () => process.exit(3),
};

/** `arrivals` counts the started workers. The main thread waits for one, so that it cannot do all the work. */
export async function createTask({ arrivals, death }, context) {
  if (isMainThread) {
    if (arrivals) Atomics.wait(arrivals, 0, 0);
  } else {
    Atomics.add(arrivals, 0, 1);
    Atomics.notify(arrivals, 0);
  }

  function perform(path) {
    const [number, size, manner] = path.split(':');
    if (death) isMainThread ? nap(1) : DEATHS[death]();
    if (manner === 'slow') nap(30);
    if (manner === 'warn') context.note({ kind: 'warning', warning: { path, message: 'é'.repeat(size) } });
    if (size > 0) context.open({ path, members: manner === 'member' ? ['a', 'b'] : [], binary: false });
    for (let left = Number(size); left > 0 && !context.isCancelled(); left -= 700_000) {
      context.write(Buffer.alloc(Math.min(left, 700_000), number));
      context.checkpoint();
    }
    context.endSource({ count: Number(size), bestCost: Infinity, bytes: 2 ** 40 + Number(number) });
  }

  return { process: ({ path }) => (path.endsWith(':async') ? Promise.resolve(path).then(perform) : perform(path)) };
}

if (!isMainThread) serve(createTask);
