// What a .ugrep that came with a clone can and cannot do.
import test from 'ava';
import fs from 'node:fs';
import path from 'node:path';
import { UGREP_GRAMMAR } from '../../build/options/table.js';
import { runInProcess, words } from '../support/in-process.js';
import { makeTree, native, testWith } from '../support/run.js';

const withLinks = testWith('symlinks');
const TEXT = 'old Old\nolder keep\n';
const EDITED = 'new Old\nnewer keep\n';

/** A home that holds private files and a clone. Names in `more` are relative to the home. */
function clone(config, more = {}) {
  const HOME = makeTree({
    'private/secret.txt': 'old secret\n',
    'clone/.ugrep': config,
    'clone/a.txt': TEXT,
    'clone/sub/b.md': 'old b\n',
    'clone/.hidden': 'old hidden\n',
    ...more,
  });
  const cwd = path.join(HOME, 'clone');
  const at = (name) => path.join(cwd, name);
  return {
    at,
    ug: (line) => runInProcess('ug', words(line), { cwd, env: { HOME } }),
    read: (name) => fs.readFileSync(at(name), 'utf8'),
  };
}

const TRUSTING = { '.ugrep': 'trust=~/clone\n' };
const LISTS = { 'clone/.list': 'sub/b.md\n', 'clone/.globs': '.*\n' };

// prettier-ignore
for (const line of [
  'from=.list', 'file=.list', 'regexp=keep', 'neg-regexp=older', 'match', 'and=keep', 'not=x', 'andnot=keep',
  'separator=theirs', 'dereference-files', 'dereference-recursive',
  'dereference', 'directories=dereference-recurse', 'directories=recurse', 'recursive', 'max-depth=9', 'hidden',
  'no-ignore-parent', 'word-regexp', 'fuzzy', 'syntax=glob', 'max-count=1',
  'min-count=2', 'encoding=LATIN1', 'text', 'quiet', 'include=.*', 'glob=sub/*', 'include-dir=sub',
  'include-from=.globs', 'exclude-from=../private/secret.txt',
]) {
  test.serial(`${line} is an error in an edit`, async (t) => {
    const { ug, read } = clone(`line-number\n${line}\n`, LISTS);
    for (const edit of ['--write', '--diff']) {
      const { stdout, stderr, status } = await ug(`old --replace=new ${edit} .`);
      t.regex(stderr, new RegExp(`^ug: \\.ugrep:2: \\S+ would affect what ${edit} replaces; .* trust=.*clone `));
      t.deepEqual([stdout, status, read('a.txt')], ['', 2, TEXT]);
    }
  });
}

test.serial('so is such a line in an include, and an include glob next to those of the user', async (t) => {
  const including = clone('config=more', { 'clone/more': 'regexp=keep' });
  t.regex((await including.ug('old --replace=new --write')).stderr, /^ug: more:1: regexp would affect/);
  t.regex((await clone('include=*.txt').ug('-Omd old --replace=new --write')).stderr, /:1: include would affect/);
});

test.serial('a line that the command line overrules or repeats is no error', async (t) => {
  const { ug, read } = clone('word-regexp\nreplace=theirs\nfixed-strings\nrecursive\nhidden');
  t.like(await ug('-qrE --no-word-regexp --no-hidden ol[d] --replace=new --write'), { status: 0, stderr: '' });
  t.deepEqual([read('a.txt'), read('.hidden')], [EDITED, 'old hidden\n']);
});

test.serial('no config lets an edit reach ignored files', async (t) => {
  const { ug, read } = clone('no-ignore-files\nall', { 'clone/.gitignore': 'sub' });
  await ug('old --replace=new --write');
  t.deepEqual([read('a.txt'), read('sub/b.md')], [EDITED, 'old b\n']);
});

test.serial('a config that only leaves files out is obeyed in an edit', async (t) => {
  const { ug, read } = clone(
    'ignore-files\nignore-binary\nexclude-dir=sub\nglob=!*.o\nfile-extension=txt,md\nmin-count=1',
  );
  t.is((await ug('old --replace=new --write')).status, 0);
  t.deepEqual([read('a.txt'), read('sub/b.md')], [EDITED, 'old b\n']);
});

for (const [title, more, options] of [
  ['trust=', TRUSTING, ''],
  ['--config=FILE', {}, '--config=.ugrep'],
]) {
  test.serial(`${title} lets a config steer an edit`, async (t) => {
    const { ug, read } = clone('word-regexp\nreplace=x', more);
    await ug(`${options} old --write a.txt`);
    t.is(read('a.txt'), 'x Old\nolder keep\n');
  });
}

withLinks('no option, in either form, makes an edit do anything else to a file', async (t) => {
  const tried = new Set();
  for (const { longs, argument, choices, unset } of UGREP_GRAMMAR.options.filter(({ longs }) => longs.length > 0)) {
    const values = argument === undefined ? [''] : (choices?.slice(0, 5) ?? ['2']).map((value) => `=${value}`);
    const opposite = longs[0].startsWith('no-') ? longs[0].slice(3) : `no-${longs[0]}`;
    for (const line of [...values.map((value) => longs[0] + value), ...(unset ? [opposite] : [])]) {
      const { ug, read } = clone(line, { 'clone/link': { link: '../private/secret.txt' }, 'clone/2': 'sub/b.md\n' });
      const { status } = await ug('-J1 old --replace=new --write .');
      if (status === 0) tried.add(longs[0]);
      t.true([TEXT, EDITED].includes(read('a.txt')), line);
      t.deepEqual(['link', 'sub/b.md', '.hidden'].map(read), ['old secret\n', 'old b\n', 'old hidden\n'], line);
    }
  }
  t.true(tried.size > 50);
});

test('every option that takes a FILE says what it reads', (t) => {
  const silent = UGREP_GRAMMAR.options.filter(({ argument, reads }) => argument === 'FILE' && reads === undefined);
  t.deepEqual(
    silent.map(({ longs }) => longs[0]),
    ['config', 'save-config'],
  );
});

const LINKS = { 'clone/out': { link: '../private' }, 'clone/leak': { link: '../private/secret.txt' } };

// prettier-ignore
for (const entry of [
  '../private/secret.txt', 'leak', 'out', 'out/secret.txt', 'out/../private', '../*/secret.txt', 'o*/*', '{..,x}/private', '-',
]) {
  withLinks(`a listed ${entry} is skipped`, async (t) => {
    const { ug } = clone('from=.list', { ...LINKS, 'clone/.list': `${entry}\nsub/*.md\n` });
    const { stdout, stderr } = await ug('-w old a.txt');
    t.is(stdout, native('a.txt:old Old\nsub/b.md:old b\n'));
    t.regex(stderr, /^ug: \.ugrep:1: skipped .* the config's folder/);
  });
}

test.serial('trust= lets a list lead outside, and the command line always may', async (t) => {
  const list = { 'clone/.list': '../private/secret.txt\n' };
  t.like(await clone('from=.list', { ...list, ...TRUSTING }).ug('-h secret'), { stdout: 'old secret\n', stderr: '' });
  t.is((await clone('from=.list', list).ug('-h secret --from=.list')).stdout, 'old secret\n');
});

for (const name of ['from', 'file', 'include-from', 'exclude-from', 'ignore-files']) {
  withLinks(`${name} reads no file outside`, async (t) => {
    for (const file of ['../private/secret.txt', '~/private/secret.txt', './leak', process.execPath]) {
      const { stdout, stderr } = await clone(`stats\n${name}=${file}`, LINKS).ug('Old a.txt');
      t.regex(stderr, new RegExp(`^ug: \\.ugrep:2: skipped ${name}: .* lies outside .* trust=`));
      t.regex(stdout, /^old Old\n/);
      t.notRegex(stdout, /secret/);
    }
  });
}

test.serial('no line reads standard input', async (t) => {
  t.regex((await clone('ignore-files=-').ug('old')).stderr, /skipped ignore-files: it reads standard input/);
});

test.serial('patterns may come from the folder and from the shipped library', async (t) => {
  const { ug } = clone('file=.words\nfile=js/comments', { 'clone/.words': 'keep\n' });
  t.like(await ug('zzz a.txt'), { stdout: 'older keep\n', stderr: '' });
});

for (const line of ['dereference-files', 'dereference-recursive', 'dereference', 'directories=dereference-recurse']) {
  withLinks(`${line} follows only the links that stay inside`, async (t) => {
    const { ug } = clone(line, { ...LINKS, 'clone/in': { link: '.hidden' } });
    const { stdout, stderr } = await ug('-h secret|hidden');
    t.is(stdout, 'old hidden\n');
    t.regex(stderr, /leak/);
    t.is((await ug('-h secret leak')).stdout, 'old secret\n');
    t.is((await ug('-hS secret')).stdout, 'old secret\n');
  });
}

withLinks('an error does not quote a file outside', async (t) => {
  const { stderr, status } = await clone('config=leak', LINKS).ug('old');
  t.deepEqual([stderr, status], ['ug: leak:1: not an option\n', 2]);
});

withLinks("a link to the config at home lends its trust to none of the clone's files", async (t) => {
  const { ug } = clone({ link: '../.ugrep' }, { '.ugrep': 'config=extra', 'clone/extra': 'pager=x' });
  t.regex((await ug('old a.txt')).stderr, /extra:1: skipped pager/);
});

test.serial('a fault in the config at home does not stop a search that does not use it', async (t) => {
  t.like(await clone('count', { '.ugrep': 'hiden' }).ug('old a.txt'), { stdout: '2\n', stderr: '' });
});

withLinks('--save-config replaces a link, and touches the target of neither it nor .old', async (t) => {
  const link = { link: '../private/secret.txt' };
  for (const config of [link, 'count\n']) {
    const { ug, read, at } = clone(config, { 'clone/.ugrep.old': link });
    t.is((await ug('--no-config -n --save-config')).status, 0);
    t.is(read('../private/secret.txt'), 'old secret\n');
    t.regex(read('.ugrep'), /^line-number$/m);
    t.is(fs.lstatSync(at('.ugrep.old')).isSymbolicLink(), config === link);
  }
});

withLinks('--save-config follows no link to a folder outside', async (t) => {
  const { ug, read } = clone('', LINKS);
  t.regex((await ug('--save-config=out/secret.txt')).stderr, /cannot save out\/secret.txt: a symbolic link leads out/);
  t.is(read('out/secret.txt'), 'old secret\n');
});

withLinks("--save-config writes through the user's own links", async (t) => {
  const atHome = clone('', { '.ugrep': { link: 'dotfiles/ug' }, 'dotfiles/ug': '' });
  await atHome.ug('-n --save-config=~/.ugrep');
  t.regex(atHome.read('../dotfiles/ug'), /^line-number$/m);
  const trusted = clone({ link: '../shared' }, { ...TRUSTING, shared: '' });
  await trusted.ug('-n --save-config');
  t.regex(trusted.read('../shared'), /^line-number$/m);
});
