// What the comparisons with real parsers share: their arguments, the choice of files, Tree-sitter, and the report.
//
//   node bench/syntax/SCRIPT [--files=N] [--show=N] [--only=LANGUAGE] [--tree-sitter=PREFIX] FOLDER...
//
// Of each language, at most N files (300) are taken, evenly spread. --show lists the files that disagree most.
// Run `npm run build` first. For Tree-sitter, run
//
//   npm install --prefix PREFIX --ignore-scripts --legacy-peer-deps web-tree-sitter@0.25 tree-sitter-wasms@0.1.12 \
//     tree-sitter-bash@0.25 @tree-sitter-grammars/tree-sitter-yaml@0.7
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

const options = {
  files: { type: 'string', default: '300' },
  show: { type: 'string', default: '0' },
  only: { type: 'string', multiple: true },
  'tree-sitter': { type: 'string' },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });

export const run = (program, args) => execFileSync(program, args, { maxBuffer: 1 << 30, stdio: 'pipe' }).toString();

/** With one character for each byte, as our parsers get it. Letters stand in for what is not ASCII, so offsets agree. */
export const read = (path) =>
  readFileSync(path, 'latin1')
    .replace(/^\xef\xbb\xbf/, '')
    .replace(/[\x80-\xff]/g, 'x');

export const byFile = (examine) => (paths) =>
  Object.fromEntries(paths.map((path) => [path, examine(read(path), path)]));

/** The grammars whose builds in `tree-sitter-wasms` crash. */
const OWN_PACKAGES = { bash: 'tree-sitter-bash', yaml: '@tree-sitter-grammars/tree-sitter-yaml' };

/** `examine` is given the root of each file's tree. Files that Tree-sitter cannot parse are left out. */
export const byTreeSitter = (grammar, examine) => async (paths) => {
  if (values['tree-sitter'] === undefined) return {};
  const require = createRequire(resolve(values['tree-sitter'], 'package.json'));
  const { Parser, Language } = require('web-tree-sitter');
  await Parser.init();
  const language = await Language.load(
    require.resolve(`${OWN_PACKAGES[grammar] ?? 'tree-sitter-wasms/out'}/tree-sitter-${grammar}.wasm`),
  );
  const found = {};
  for (const path of paths) {
    const parser = new Parser();
    parser.setLanguage(language);
    const tree = parser.parse(read(path));
    if (!tree.rootNode.hasError) found[path] = examine(tree.rootNode);
    tree.delete();
    parser.delete();
  }
  return found;
};

/** A language is its name, a regex for its files, and the reference. `compare` gives `{ total, wrong, example }`. */
export async function report(unit, languages, compare) {
  const everyPath = positionals
    .flatMap((folder) => readdirSync(folder, { recursive: true, withFileTypes: true }))
    .flatMap((entry) => (entry.isFile() ? [join(entry.parentPath, entry.name)] : []))
    .sort();
  for (const [language, pattern, reference] of languages) {
    const all = everyPath.filter((path) => pattern.test(path));
    const paths = all.filter((_, index) => index % Math.ceil(all.length / Number(values.files)) === 0);
    if (paths.length === 0 || values.only?.includes(language) === false) continue;
    const results = Object.entries(await reference(paths)).map(([path, expected]) => compare(path, expected));
    const sum = (field) => results.reduce((total, result) => total + result[field], 0);
    const share = (100 * (1 - sum('wrong') / sum('total'))).toFixed(3);
    console.log(`${language}: ${share}% of ${sum('total')} ${unit} in ${results.length} files`);
    const worst = results.filter(({ wrong }) => wrong > 0).sort((a, b) => b.wrong - a.wrong);
    for (const { wrong, example } of worst.slice(0, Number(values.show))) console.log(`  ${wrong} in ${example}`);
  }
}
