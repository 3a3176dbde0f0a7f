// Measures on how many lines of real code --show-function names the same function as a real parser does.
//
//   node bench/functions.js [--files=N] [--show=N] [--tree-sitter=PREFIX] FOLDER...
//
// The references are Python's `ast`, the TypeScript compiler for JavaScript and TypeScript, and Universal Ctags for the
// rest; `python3` and `ctags` must be on PATH. Of each language, at most N files (300) are taken, evenly spread.
// Blank lines are not counted. --show lists the files that disagree most. Run `npm run build` first.
//
// Ctags is no full parser of C#, Java, Kotlin, Rust, Ruby or PHP, and gives no last lines for some. --tree-sitter compares
// those with Tree-sitter instead, after `npm install --prefix PREFIX web-tree-sitter@0.22.6 tree-sitter-wasms@0.1.12`.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import ts from 'typescript';
import { parserFor } from '../build/functions/languages.js';
import { outlineOf, SourceText } from '../build/functions/outline.js';

const run = (program, args) => execFileSync(program, args, { maxBuffer: 1 << 30, stdio: 'pipe' }).toString();

const PYTHON = `
import ast, json, sys
found = {}
for path in sys.argv[1:]:
    try: tree = ast.parse(open(path, 'rb').read())
    except (SyntaxError, ValueError): continue
    kinds = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
    found[path] = [{'line': n.lineno, 'last': n.end_lineno} for n in ast.walk(tree) if isinstance(n, kinds)]
print(json.dumps(found))`;

const byAst = (paths) => JSON.parse(run('python3', ['-c', PYTHON, ...paths]));

/** The node that names a definition; null for one without a name, and undefined for any other node. */
function nameOf(node) {
  const isObjectType = ts.isTypeAliasDeclaration(node) && ts.isTypeLiteralNode(node.type);
  if (ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isEnumDeclaration(node) || isObjectType)
    return node.name ?? node;
  if (!ts.isFunctionLike(node) || node.body === undefined) return undefined;
  if (node.name !== undefined || ts.isConstructorDeclaration(node)) return node.name ?? node;
  const { parent } = node;
  const isAssigned = ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.EqualsToken;
  if (isAssigned) return parent.operatorToken;
  const isProperty = ts.isPropertyAssignment(parent) && ts.isBlock(node.body);
  if (ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || isProperty) return parent.name;
  return ts.isBlock(node.body) ? null : undefined;
}

function byCompiler(paths) {
  const definitionsIn = (path) => {
    const file = ts.createSourceFile(path, readFileSync(path, 'utf8'), ts.ScriptTarget.Latest, true);
    const lineAt = (offset) => file.getLineAndCharacterOfPosition(offset).line + 1;
    const found = [];
    const visit = (node) => {
      const name = nameOf(node);
      if (name !== undefined)
        found.push({ line: lineAt((name ?? node).getStart()), last: lineAt(node.end), isAnonymous: !name });
      ts.forEachChild(node, visit);
    };
    visit(file);
    return found;
  };
  return Object.fromEntries(paths.map((path) => [path, definitionsIn(path)]));
}

const CTAGS_KINDS =
  /^(func|function|method|singletonMethod|class|struct|union|enum|interface|trait|implementation|object|annotation|property)$/;

const byCtags =
  (language, kinds = CTAGS_KINDS) =>
  (paths) => {
    const found = Object.fromEntries(paths.map((path) => [path, []]));
    const output = run('ctags', [
      `--language-force=${language}`,
      '--output-format=json',
      '--fields=+ne',
      '--sort=no',
      '-f-',
      ...paths,
    ]);
    for (const { path, kind, name, line, end } of output
      .split('\n')
      .filter(Boolean)
      .map((row) => JSON.parse(row))) {
      const isAnonymous = /^(__anon|Anonymous|<lambda)/.test(name);
      if (kinds.test(kind) && !(isAnonymous && /function|method/.test(kind)))
        found[path].push({ line, last: end, isAnonymous });
    }
    return found;
  };

const TREE_SITTER_GRAMMARS = {
  'C#': 'c_sharp',
  Java: 'java',
  Kotlin: 'kotlin',
  Rust: 'rust',
  Ruby: 'ruby',
  PHP: 'php',
};
const DEFINITION_NODE =
  /^((method|constructor|destructor|operator|conversion_operator|indexer|class|struct|interface|enum|record|trait|function|object|annotation_type)_declaration|(function|function_signature|impl|struct|enum|union|trait)_item|(function|macro)_definition|local_function_statement|companion_object|secondary_constructor|anonymous_initializer|method|singleton_method|class|module|anonymous_function_creation_expression)$/;
const BEFORE_NAME_NODE = /modifier|attribute|comment/;

/** It can be required only once, since starting it replaces its exports. */
let Parser;

/** Files that it cannot parse are left out. */
async function byTreeSitter(prefix, grammar, paths) {
  const require = createRequire(resolve(prefix, 'package.json'));
  Parser ??= require('web-tree-sitter');
  await Parser.init();
  const parser = new Parser();
  parser.setLanguage(await Parser.Language.load(require.resolve(`tree-sitter-wasms/out/tree-sitter-${grammar}.wasm`)));
  const isDefinition = ({ type }) =>
    DEFINITION_NODE.test(type) || (grammar === 'c_sharp' && type === 'property_declaration');
  const definitionsIn = (node) => {
    const inner = node.namedChildren.flatMap(definitionsIn);
    if (!isDefinition(node)) return inner;
    const name = node.childForFieldName('name') ?? node.children.find(({ type }) => !BEFORE_NAME_NODE.test(type));
    const isAnonymous = node.type.startsWith('anonymous_function');
    return [{ line: name.startPosition.row + 1, last: node.endPosition.row + 1, isAnonymous }, ...inner];
  };
  const found = {};
  for (const path of paths) {
    const tree = parser.parse(readFileSync(path, 'utf8'));
    if (!tree.rootNode.hasError) found[path] = definitionsIn(tree.rootNode);
    tree.delete();
  }
  return found;
}

const LANGUAGES = [
  ['Python', /\.py$/, byAst],
  ['JavaScript', /(?<!\.min)\.[cm]?jsx?$/, byCompiler],
  ['TypeScript', /(?<!\.d)\.tsx?$/, byCompiler],
  ['C', /\.c$/, byCtags('C')],
  ['C++', /\.(cc|cpp|hpp|tcc)$/, byCtags('C++')],
  ['C#', /\.cs$/, byCtags('C#')],
  ['Java', /\.java$/, byCtags('Java')],
  ['Kotlin', /\.kt$/, byCtags('Kotlin')],
  ['Go', /\.go$/, byCtags('Go')],
  ['Rust', /\.rs$/, byCtags('Rust')],
  ['Ruby', /\.rb$/, byCtags('Ruby', /^(method|singletonMethod|class|module)$/)],
  ['PHP', /\.php$/, byCtags('PHP')],
  ['Markdown', /\.md$/, byCtags('Markdown', /chapter|section/)],
];

/**
 * Where the reference gives no last line, the layout does: a body that opens after the name ends at the first closing
 * brace that is indented as the name's line is. That holds for formatted code.
 */
function lastByLayout(lines, line) {
  const [indent] = /^\s*/.exec(lines[line - 1]);
  for (let at = line - 1; at < lines.length; at++) {
    const code = lines[at].replace(/\s*\/\/.*|\s+$/, '');
    if (at >= line && code !== '' && !code.startsWith('#') && !/^\s/.test(code.slice(indent.length))) {
      const rest = code.slice(indent.length);
      if (code.startsWith(indent) && /^\}[;,]?$/.test(rest)) return at + 1;
      if (code.startsWith(indent) && /^([{)]|where\b)/.test(rest)) continue;
      // Text that is less indented, and is no closing brace, lies in a string.
      if ((code.startsWith(indent) && indent !== '') || code.trim() === '}') return lastCodeBefore(lines, at);
    }
    if (at === line - 1 && /[;}]$/.test(code)) return line;
  }
  return lines.length;
}

function lastCodeBefore(lines, at) {
  return lines.slice(0, at).findLastIndex((text) => text.trim() !== '') + 1;
}

function compare(path, reference) {
  const source = new SourceText(readFileSync(path, 'latin1').replace(/^\xef\xbb\xbf/, ''));
  const lines = source.text.split('\n');
  const ended = reference.map((one) => ({ ...one, last: one.last ?? lastByLayout(lines, one.line) }));
  const [expected, actual] = [ended, parserFor(path)(source)].map((found) => outlineOf(found, 'line'));
  const numbers = lines.flatMap((text, index) => (text.trim() === '' ? [] : [index + 1]));
  const wrong = numbers.filter((number) => expected[number]?.line !== actual[number]?.line);
  const middle = wrong[wrong.length >> 1];
  const example = `${path}:${middle}: ${expected[middle]?.line}-${expected[middle]?.last}, ours ${actual[middle]?.line}-${actual[middle]?.last}`;
  return { lines: numbers.length, wrong: wrong.length, example };
}

const options = {
  files: { type: 'string', default: '300' },
  show: { type: 'string', default: '0' },
  'tree-sitter': { type: 'string' },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const everyPath = positionals
  .flatMap((folder) =>
    readdirSync(folder, { recursive: true, withFileTypes: true }).flatMap((entry) =>
      entry.isFile() ? [join(entry.parentPath, entry.name)] : [],
    ),
  )
  .sort();

for (const [language, pattern, parse] of LANGUAGES) {
  const all = everyPath.filter((path) => pattern.test(path));
  const paths = all.filter((_, index) => index % Math.ceil(all.length / Number(values.files)) === 0);
  if (paths.length === 0) continue;
  const grammar = values['tree-sitter'] && TREE_SITTER_GRAMMARS[language];
  const references = grammar ? await byTreeSitter(values['tree-sitter'], grammar, paths) : parse(paths);
  const results = Object.entries(references).map(([path, reference]) => compare(path, reference));
  const sum = (field) => results.reduce((total, result) => total + result[field], 0);
  const share = (100 * (1 - sum('wrong') / sum('lines'))).toFixed(2);
  console.log(`${language}: ${share}% of ${sum('lines')} lines in ${results.length} files`);
  const worst = results.filter(({ wrong }) => wrong > 0).sort((a, b) => b.wrong - a.wrong);
  for (const { wrong, example } of worst.slice(0, Number(values.show))) console.log(`  ${wrong} in ${example}`);
}
