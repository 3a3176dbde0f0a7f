import ts from 'typescript';
import { Kernel } from '../../build/kernel/kernel.js';
import { languageOf } from '../../build/syntax/languages.js';
import { OutlineCursor } from '../../build/syntax/outline.js';
import { Code } from '../../build/syntax/regions.js';

export const languageNamed = (path) => languageOf({ path, members: [] });

/** The definitions of a text that has one character for each byte. Without `wanted` ranges, all of them. */
export function outlineOf(path, text, wanted = [0, text.length]) {
  const kernel = Kernel.acquire();
  const start = kernel.allocate(text.length);
  kernel.bytes.write(text, start, 'latin1');
  const definitions = languageNamed(path).outline(new Code(kernel, start, start + text.length), wanted);
  kernel.release();
  return definitions;
}

/** For each line, the index of the line that names the definition around it. */
export function headsByLine(text, definitions) {
  const cursor = new OutlineCursor(definitions, 'head');
  const starts = lineStartsOf(text);
  return starts.map((start, index) => {
    const definition = cursor.around(start, (starts[index + 1] ?? Infinity) - 1);
    return definition && starts.findLastIndex((other) => other <= definition.head);
  });
}

export const lineStartsOf = (text) => [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];

/** The tokens that the TypeScript compiler's scanner gives its parser. What lies between them is blanks and comments. */
export function tokensOf(path, text) {
  const file = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const leaves = (node) => (ts.isJSDoc(node) ? [] : ts.isToken(node) ? [node] : node.getChildren().flatMap(leaves));
  return leaves(file).map((node) => ({
    start: ts.isJsxText(node) ? node.pos : node.getStart(),
    end: node.end,
    isString: /String|Template|Regular|JsxText/.test(ts.Debug.formatSyntaxKind(node.kind).replace('StringKeyword', '')),
  }));
}
