// What the workloads search: the corpus, from Debian's packages, and inputs made from a fixed seed.
import fs from 'node:fs';
import path from 'node:path';
import { debianFile, provide } from './packages.js';
import { CORPUS, ensure, MADE, shell } from './places.js';

const MEGABYTE = 1e6;
const ARCHIVED = 'fs net sound';

function seededRandom() {
  let state = 0x2545f491;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * limit);
  };
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const randomWord = (random, letters, length) => times(length, () => letters[random(letters.length)]).join('');

/** Runs a command that writes `$OUT`, once the inputs that it names exist. */
const made = (command) => (out) => {
  prepareInputs(command);
  shell(command, { OUT: out });
};

const madeWith = (program, command) => (out) => {
  provide(program);
  made(command)(out);
};

const inFiles = (name) => made(`mkdir "$OUT"; split -d -a4 -l 200 $MADE/${name} "$OUT/"`);

/** Writes the pieces that `piecesFrom(random)` makes, until the file has `bytes`. */
function generated(bytes, piecesFrom, [opening, closing] = ['', '']) {
  return (out) => {
    const nextPiece = piecesFrom(seededRandom());
    fs.writeFileSync(out, opening);
    while (fs.statSync(out).size < bytes) fs.appendFileSync(out, times(10_000, nextPiece).join(''));
    fs.appendFileSync(out, closing);
  };
}

function linux(out) {
  const archive = debianFile('linux-source-6.1', '/usr/src/linux-source-6.1.tar.xz');
  shell('mkdir "$OUT"; tar xf "$ARCHIVE" -C "$OUT" --strip-components=1', { OUT: out, ARCHIVE: archive });
  // Debian appends rules to .gitignore that ignore every file.
  shell(`sed -i '/^# Debian packaging/,$d' "$OUT/.gitignore"`, { OUT: out });
}

function words(out) {
  const all = fs
    .readFileSync(debianFile('wamerican', '/usr/share/dict/american-english'), 'utf8')
    .match(/^[a-z]{7,}$/gm);
  const step = Math.floor(all.length / 1000);
  fs.writeFileSync(out, times(1000, (index) => `${all[(index + 1) * step - 1]}\n`).join(''));
}

/** Lines of words in an alphabet, a few of them capitalised, with `sought` among them. */
const prose = (letters, sought) => (random) => {
  const vocabulary = times(5000, () => randomWord(random, letters, 2 + random(9)));
  vocabulary.push(sought, sought.toUpperCase(), `${sought}${letters[0]}`);
  const capitalised = (word) => (random(10) === 0 ? word[0].toUpperCase() + word.slice(1) : word);
  return () => `${times(8, () => capitalised(vocabulary[random(vocabulary.length)])).join(' ')}.\n`;
};

const records = (random) => () =>
  `${JSON.stringify({ id: random(1e9), name: randomWord(random, 'abcdefghij', 12), tags: ['new', 'open'], score: random(100) })},`;

const tinyFiles = (count) => (out) => {
  const random = seededRandom();
  fs.mkdirSync(out);
  for (let index = 0; index < count; index++) {
    fs.writeFileSync(
      path.join(out, `${index}.txt`),
      `${randomWord(random, 'abcd ', 40)}\n${random(100) ? 'done' : 'TODO'}\n`,
    );
  }
};

const CORPUS_INPUTS = {
  linux,
  'big.txt': made(
    `find linux -type f \\( -name '*.c' -o -name '*.rst' \\) -print0 | LC_ALL=C sort -z | xargs -0 cat > "$OUT"`,
  ),
  'code.txt': made('head -c 100000000 big.txt | sed \\$d > "$OUT"'),
  'docs.txt': made(`for time in 1 2 3 4; do
    find linux/Documentation -type f -name '*.rst' -print0 | LC_ALL=C sort -z | xargs -0 cat; done > "$OUT"`),
  'words.lst': words,
  'src.tar.gz': made(`tar c -C linux ${ARCHIVED} | gzip > "$OUT"`),
  'src.tar.zst': madeWith('zstd', `tar c -C linux ${ARCHIVED} | zstd -q > "$OUT"`),
  'src.zip': madeWith('zip', `cd linux && zip -qr "$OUT" ${ARCHIVED}`),
};

const MADE_INPUTS = {
  'tenth.txt': made('head -c $(($(wc -c < big.txt) / 10)) big.txt | sed \\$d > "$OUT"'),
  'five-times.txt': made('cat big.txt big.txt big.txt big.txt big.txt > "$OUT"'),
  'utf16.txt': made('iconv -c -f UTF-8 -t UTF-16 $MADE/tenth.txt > "$OUT"'),
  'cyrillic.txt': generated(100 * MEGABYTE, prose('абвгдежзиклмнопрстухчшыя', 'шерлок')),
  'greek.txt': generated(100 * MEGABYTE, prose('αβγδεζηθικλμνξοπρστυφχψω', 'θάλασσα')),
  'japanese.txt': generated(
    100 * MEGABYTE,
    prose('のにはをたがでてとしれさあるいうかこすねん日本人大年国', 'ねこです'),
  ),
  'windows-1251.txt': made('iconv -f UTF-8 -t WINDOWS-1251 $MADE/cyrillic.txt > "$OUT"'),
  'shift-jis.txt': made('iconv -f UTF-8 -t SHIFT_JIS $MADE/japanese.txt > "$OUT"'),
  'cyrillic-tree': inFiles('cyrillic.txt'),
  'windows-1251-tree': inFiles('windows-1251.txt'),
  'bits.txt': generated(20 * MEGABYTE, (random) => () => `${randomWord(random, '01', 79)}\n`),
  'line.json': generated(100 * MEGABYTE, records, ['[', '{"name":"needle"}]\n']),
  'many.lst': generated(1.1 * MEGABYTE, (random) => () => `${randomWord(random, 'abcdefghijklmnopqrstuvwxyz', 10)}\n`),
  'linux-tenth': made(
    `mkdir "$OUT"; find linux -type f | LC_ALL=C sort | awk 'NR % 10 == 0' | tar cf - -T - | tar xf - -C "$OUT"`,
  ),
  // Packed, as after a clone.
  repository: made(`cp -r linux "$OUT"; cd "$OUT"; git init -q; git -c core.bigFileThreshold=1 add -f .
    git -c user.name=bench -c user.email=bench@example.invalid -c gc.auto=0 commit -qm tree; git gc -q`),
  'code-30.txt': made('tail -c 30000000 big.txt | sed 1d > "$OUT"'),
  'code-30.gz': made('gzip < $MADE/code-30.txt > "$OUT"'),
  'code-30.bz2': made('bzip2 < $MADE/code-30.txt > "$OUT"'),
  'code-30.xz': made('xz -T1 -3 < $MADE/code-30.txt > "$OUT"'),
  'code-30.lz4': madeWith('lz4', 'lz4 < $MADE/code-30.txt > "$OUT"'),
  'code-30.7z': madeWith('7zz', '7zz a -t7z -mx3 "$OUT" $MADE/code-30.txt'),
  'gzip-tree': made('cp -r linux/Documentation/devicetree/bindings "$OUT"; gzip -r "$OUT"'),
  'tiny-200k': tinyFiles(200_000),
  'tiny-20k': tinyFiles(20_000),
  tarballs:
    made(`mkdir "$OUT"; find linux -type f | LC_ALL=C sort > "$OUT/all"; split -d -a3 -n l/200 "$OUT/all" "$OUT/"
    for list in "$OUT"/[0-9]*; do tar cf - -T "$list" | gzip -1 > "$list.tar.gz"; rm "$list"; done; rm "$OUT/all"`),
};

/** Makes the inputs that a command names. */
export function prepareInputs(command) {
  for (const word of command.split(/\s+/)) {
    const [first, second] = word.split('/');
    if (first === '$MADE') ensure(path.join(MADE, second), MADE_INPUTS[second]);
    else if (Object.hasOwn(CORPUS_INPUTS, first)) ensure(path.join(CORPUS, first), CORPUS_INPUTS[first]);
  }
}
