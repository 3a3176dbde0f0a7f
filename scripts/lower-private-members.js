// A plugin that turns `#private` members into plain properties. V8 treats a private name as a computed key, which is slower
// until the code is optimised, and most searches end before that. The source keeps them, so the type checker guards them.
import { parseAst } from 'rolldown/parseAst';

let subclasses = 0;

const isPrivate = (key) => key?.type === 'PrivateIdentifier';

/** The new name of each private member of a class. Those of a subclass must differ from all that it inherits. */
function renamesOf({ body, superClass }) {
  const suffix = superClass ? `$${subclasses++}` : '';
  const names = body.body.filter(({ key }) => isPrivate(key)).map(({ key }) => key.name);
  return names.map((name) => [name, `$${name}${suffix}`]);
}

/** The fields that a constructor assigns outside any branch or loop. */
function fieldsAssignedBy(constructor) {
  const statements = constructor?.value.body.body ?? [];
  const expressions = statements.flatMap(({ expression }) => expression?.expressions ?? expression ?? []);
  const targets = expressions.filter(
    ({ operator, left }) => operator === '=' && left.object?.type === 'ThisExpression',
  );
  return new Set(
    targets
      .map(({ left }) => left.property)
      .filter(isPrivate)
      .map(({ name }) => name),
  );
}

/** Declaring such a field would only store `undefined` first, at the price of a second cold store. */
function needlessDeclarations({ body }) {
  const assigned = fieldsAssignedBy(body.body.find(({ kind }) => kind === 'constructor'));
  const fields = body.body.filter(({ type, value }) => type === 'PropertyDefinition' && value === null);
  return fields.filter((field) => !field.static && isPrivate(field.key) && assigned.has(field.key.name));
}

/** `node` may be anything in a syntax tree: a node, a list or a plain value. */
function collectEdits(node, outerNames, edits) {
  if (typeof node !== 'object' || node === null) return edits;
  if (node.operator === 'in' && node.left.type === 'PrivateIdentifier') throw new Error('`#name in` cannot be lowered');
  if (node.type === 'PrivateIdentifier') edits.push({ ...node, text: outerNames.get(node.name) });
  if (node.body?.type !== 'ClassBody') {
    for (const child of Object.values(node)) collectEdits(child, outerNames, edits);
    return edits;
  }
  const dropped = needlessDeclarations(node);
  const kept = node.body.body.filter((member) => !dropped.includes(member));
  edits.push(...dropped.map((field) => ({ ...field, text: '' })));
  collectEdits([node.superClass, kept], new Map([...outerNames, ...renamesOf(node)]), edits);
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
