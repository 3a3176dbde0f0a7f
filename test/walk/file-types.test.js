import test from 'ava';
import { describeFileTypes, findFileType } from '../../build/walk/file-types.js';

test('a type is found by its name, an extension or the start of its name', (t) => {
  const NAMES = {
    c: 'c',
    ts: 'ts',
    py: 'python',
    rs: 'rust',
    md: 'markdown',
    sh: 'shell',
    types: 'typescript',
    Pyt: 'Python',
  };
  for (const [word, name] of Object.entries(NAMES)) t.is(findFileType(word).name, name);
});

test('an extension that several types share stands for itself', (t) => {
  for (const word of ['tsx', 'jsx', 'h', 'hpp', 'mjs']) t.deepEqual(findFileType(word).extensions, [word]);
});

test('an abbreviation is not taken by a rarer type', (t) => {
  t.is(findFileType('k').name, 'kotlin');
  t.is(findFileType('typ').name, 'typescript');
  t.is(findFileType('kconfig').name, 'kconfig');
});

test('only a capitalised type has magic', (t) => {
  t.is(findFileType('shell').magic, undefined);
  t.true(findFileType('Shell').magic.startsWith('#!'));
});

test('an unknown or ambiguous type is refused', (t) => {
  t.throws(() => findFileType('constructor'), { message: /no file type/ });
  t.throws(() => findFileType('auto'), { message: /autoconf or automake/ });
});

test('the list shows what each type stands for', (t) => {
  t.regex(describeFileTypes(), /^ *make = -O mk,mak\n +-g makefile,Makefile/m);
});
