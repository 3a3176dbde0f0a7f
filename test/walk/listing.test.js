import test from 'ava';
import { DiskListing } from '../../build/walk/listings/disk-listing.js';
import { ListedEntry } from '../../build/walk/listing.js';
import { makeTree } from '../support/run.js';
import { globRules, walk } from '../support/walk.js';

/** A tree that is not on disk: a string is a file, and an object is a folder. */
function listingOf(tree) {
  const find = (path) => {
    const names = path.split('/').filter(Boolean);
    const found = names.reduce((folder, name) => folder?.[name], tree);
    if (found === undefined) throw Object.assign(new Error('not listed'), { code: 'ENOENT' });
    return found;
  };
  const entryOf = (name, content) => new ListedEntry(name, typeof content === 'string' ? 'file' : 'folder');
  const stat = (path) => Object.assign(entryOf(path, find(path)), { dev: 0, ino: 0, size: find(path).length });
  return {
    list: (prefix) => Object.entries(find(prefix)).map(([name, content]) => entryOf(name, content)),
    stat,
    lstat: stat,
    realPath: () => undefined,
    read: (path) => Buffer.from(find(path)),
    inputFor: (path) => ({ path: `v1:${path}` }),
  };
}

const LISTING = listingOf({ '.gitignore': '*.o', a: { 'x.c': '123', 'x.o': '', 'y.c': '1' }, 'b.md': '' });

const CASES = [
  ['order', {}, 'v1:b.md v1:a/x.c v1:a/x.o v1:a/y.c'],
  ['ignore rules', { ignoreFiles: ['.gitignore'] }, 'v1:b.md v1:a/x.c v1:a/y.c'],
  ['globs and sizes', { globs: globRules('*.c'), sort: { key: 'size' } }, 'v1:a/y.c v1:a/x.c'],
  ['a depth', { maxDepth: 1, hidden: true }, 'v1:.gitignore v1:b.md'],
];

for (const [title, changes, expected] of CASES) {
  test(`a listing that is not on disk gets ${title} from the walker`, async (t) => {
    t.is((await walk(makeTree(), changes, undefined, LISTING)).paths.join(' '), expected);
  });
}

test('a listing can give part of what is on disk', async (t) => {
  class PartialListing extends DiskListing {
    list(prefix) {
      return prefix === '' ? [new ListedEntry('a', 'folder'), new ListedEntry('c', 'file')] : super.list(prefix);
    }
  }
  const root = makeTree({ 'a/x': '', 'b/x': '', c: '', d: '' });
  t.deepEqual((await walk(root, {}, undefined, new PartialListing(root))).paths, ['c', 'a/x']);
});
