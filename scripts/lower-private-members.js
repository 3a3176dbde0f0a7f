// A plugin that turns `#private` members into plain properties. V8 treats a private name as a computed key, which is slower
// until the code is optimised, and most searches end before that. The source keeps them, so the type checker guards them.
import { parseAst } from 'rolldown/parseAst';

let subclasses = 0;

/** The new name of each private member of a class. Those of a subclass must differ from all that it inherits. */
function renamesOf({ body, superClass }) {
  const suffix = superClass ? `$${subclasses++}` : '';
  const names = body.body.filter(({ key }) => key?.type === 'PrivateIdentifier').map(({ key }) => key.name);
  return names.map((name) => [name, `$${name}${suffix}`]);
}

/** `node` may be anything in a syntax tree: a node, a list or a plain value. */
function collectEdits(node, outerNames, edits) {
  if (typeof node !== 'object' || node === null) return edits;
  if (node.operator === 'in' && node.left.type === 'PrivateIdentifier') throw new Error('`#name in` cannot be lowered');
  if (node.type === 'PrivateIdentifier') edits.push({ ...node, text: outerNames.get(node.name) });
  const names = node.body?.type === 'ClassBody' ? new Map([...outerNames, ...renamesOf(node)]) : outerNames;
  for (const child of Object.values(node)) collectEdits(child, names, edits);
  return edits;
}

function lower(code) {
  let [result, copiedTo] = ['', 0];
  for (const { start, end, text } of collectEdits(parseAst(code), new Map(), []).sort((a, b) => a.start - b.start)) {
    // Minified code has no blank in `get#name`.
    result += code.slice(copiedTo, start) + (/\w/.test(code[start - 1]) ? ' ' : '') + text;
    copiedTo = end;
  }
  return result + code.slice(copiedTo);
}

/** It runs after the minifier, which shortens private names but no others. */
export const lowerPrivateMembers = {
  name: 'lower-private-members',
  generateBundle(_, files) {
    for (const file of Object.values(files)) {
      // A package's own code stays as its authors tested it.
      const isOurs = file.type === 'chunk' && !file.moduleIds.some((id) => id.includes('node_modules'));
      if (isOurs) file.code = lower(file.code);
    }
  },
};
