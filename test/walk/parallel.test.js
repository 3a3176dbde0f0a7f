// Threads that read ahead change neither the files, nor their order, nor the messages among them.
import test from 'ava';
import { setTimeout as sleep } from 'node:timers/promises';
import { createSelector } from '../../build/walk/create-selector.js';
import { DiskListing } from '../../build/walk/listings/disk-listing.js';
import { ReadAhead } from '../../build/walk/parallel/read-ahead.js';
import { Walker } from '../../build/walk/traversal.js';
import { createWalker } from '../../build/walk/walker.js';
import { makeTree } from '../support/run.js';
import { globRules, RECURSIVE } from '../support/walk.js';

const digits = (count) => Array.from({ length: count }, (_, digit) => digit);
const FOLDERS = digits(6).flatMap((a) => digits(7).flatMap((b) => digits(a + 3).map((c) => `${a}/${b}/${c}/`)));
const cwd = makeTree({
  ...Object.fromEntries(
    FOLDERS.flatMap((folder, at) => [
      [`${folder}a.c`, 'x'.repeat(at % 5)],
      [`${folder}b.h`, ''],
    ]),
  ),
  ...{ '.git/index': 'damaged', '.gitignore': '2/\n*.h\n', '4/.gitignore': '!*.h\n/3/1\n', '5/1/.ignore': '{\na.c\n' },
  ...{ '5/4/up': { link: '..' }, '5/5/broken': { link: 'nowhere' }, '5/6/other': { link: '../../0/0' } },
});
const RANKED = {
  overrides: [],
  extraFiles: [],
  types: [],
  dotIgnore: true,
  vcsIgnore: true,
  reportsIgnoreErrors: true,
};

/** The files and the messages, in the order in which they came. `pause` lets the threads get ahead. */
async function eventsOf(makeWalker, pause = () => undefined) {
  const events = [];
  const walker = await makeWalker({
    warn: (warning) => events.push({ warning }),
    notify: (notice) => events.push({ notice }),
  });
  for (let file; (file = walker.next()); await pause(walker)) events.push(file);
  walker.close();
  return [...events, walker.directories];
}

for (const [title, changes] of Object.entries({
  'a plain walk': {},
  'globs and magic': { globs: globRules('*.c,^3/'), selectsByMagic: true },
  'ignore files and a damaged index': { ignoreFiles: ['.gitignore'] },
  'several roots, by size': { roots: ['0', '1', '2/', '.', `${cwd}/5`], sort: { key: 'size', reversed: true } },
  links: { follow: 'all', behavior: { reportsLoops: true, reportsBrokenLinks: true } },
  "ripgrep's filters": { rankedRules: RANKED, follow: 'all', behavior: { failsOnLoops: true } },
})) {
  test.serial(title, async (t) => {
    const spec = { ...RECURSIVE, cwd, ...changes };
    let readAhead;
    const inParallel = async (hooks) => {
      const start = async () => (readAhead = await ReadAhead.start(spec, hooks, 2));
      return new Walker(spec.roots, await createSelector(spec, hooks, new DiskListing(cwd)), {
        readAhead: { afterMs: 0, start },
      });
    };
    let pauses = 0;
    const untilThreadsHelp = ({ directories }) =>
      directories < 100 || readAhead?.foldersFromThreads > 0 ? undefined : sleep(20 * ++pauses);
    t.deepEqual(await eventsOf(inParallel, untilThreadsHelp), await eventsOf((hooks) => createWalker(spec, hooks)));
    t.true(readAhead.foldersFromThreads > 0);
  });
}

test.serial('the walk finishes alone if its threads stop', async (t) => {
  const spec = { ...RECURSIVE, cwd };
  let hasStopped = false;
  const stopThreads = async (walker) => {
    if (walker.directories >= 100 && walker.directories < 104) await sleep(50);
    if (walker.directories < 130 || hasStopped) return;
    hasStopped = true;
    walker.close();
  };
  const inParallel = (hooks) => createWalker(spec, hooks, undefined, { listingThreads: { count: 1, afterMs: 0 } });
  t.deepEqual(await eventsOf(inParallel, stopThreads), await eventsOf((hooks) => createWalker(spec, hooks)));
});
