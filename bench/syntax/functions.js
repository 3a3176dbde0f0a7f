// Measures on how many lines of real code --show-function names the same function as a real parser does.
//
// The references are Python's `ast`, the TypeScript compiler, Universal Ctags, and Tree-sitter where Ctags is no full
// parser. `python3` and `ctags` must be on PATH. Blank lines are not counted. compare.js tells how to run it.
import ts from 'typescript';
import { headsByLine, lineStartsOf, outlineOf } from '../../test/syntax/support.js';
import { byFile, byTreeSitter, read, report, run } from './compare.js';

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

const byCompiler = byFile((text, path) => {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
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
});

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

const DEFINITION_NODE =
  /^((method|constructor|destructor|operator|conversion_operator|indexer|class|struct|interface|enum|record|trait|function|object|annotation_type)_declaration|(function|function_signature|impl|struct|enum|union|trait)_item|(function|macro)_definition|local_function_statement|companion_object|secondary_constructor|anonymous_initializer|method|singleton_method|class|module|anonymous_function_creation_expression)$/;
const BEFORE_NAME_NODE = /modifier|attribute|comment/;

const byGrammar = (grammar) =>
  byTreeSitter(grammar, function definitionsIn(node) {
    const inner = node.namedChildren.flatMap(definitionsIn);
    const isProperty = grammar === 'c_sharp' && node.type === 'property_declaration';
    if (!DEFINITION_NODE.test(node.type) && !isProperty) return inner;
    const name = node.childForFieldName('name') ?? node.children.find(({ type }) => !BEFORE_NAME_NODE.test(type));
    const isAnonymous = node.type.startsWith('anonymous_function');
    return [{ line: name.startPosition.row + 1, last: node.endPosition.row + 1, isAnonymous }, ...inner];
  });

const LANGUAGES = [
  ['Python', /\.py$/, byAst],
  ['JavaScript', /(?<!\.min)\.[cm]?jsx?$/, byCompiler],
  ['TypeScript', /(?<!\.d)\.tsx?$/, byCompiler],
  ['C', /\.c$/, byCtags('C')],
  ['C++', /\.(cc|cpp|hpp|tcc)$/, byCtags('C++')],
  ['C#', /\.cs$/, byGrammar('c_sharp')],
  ['Java', /\.java$/, byGrammar('java')],
  ['Kotlin', /\.kt$/, byGrammar('kotlin')],
  ['Go', /\.go$/, byCtags('Go')],
  ['Rust', /\.rs$/, byGrammar('rust')],
  ['Ruby', /\.rb$/, byGrammar('ruby')],
  ['PHP', /\.php$/, byGrammar('php')],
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
  const text = read(path);
  const [lines, starts] = [text.split('\n'), lineStartsOf(text)];
  const definitions = reference.map(({ line, last = lastByLayout(lines, line), isAnonymous }) => ({
    head: starts[line - 1],
    end: starts[last - 1],
    isAnonymous,
  }));
  const [expected, actual] = [definitions, outlineOf(path, text)].map((found) => headsByLine(text, found));
  const indexes = lines.flatMap((line, index) => (line.trim() === '' ? [] : [index]));
  const wrong = indexes.filter((index) => expected[index] !== actual[index]);
  const middle = wrong[wrong.length >> 1];
  const example = `${path}:${middle + 1}: line ${expected[middle] + 1}, ours ${actual[middle] + 1}`;
  return { total: indexes.length, wrong: wrong.length, example };
}

await report('lines', LANGUAGES, compare);
