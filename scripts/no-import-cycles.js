// An ESLint rule. The usual plugins pass over `import type`, but such a cycle is as hard to read as any other.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

const resolve = (file, specifier) => path.resolve(path.dirname(file), specifier.replace(/\.js$/, '.ts'));
const isRelative = (specifier) => specifier?.startsWith('.');
const known = new Map();

function importsOf(file) {
  const modified = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (modified === undefined) return [];
  if (known.get(file)?.modified !== modified) {
    const specifiers = ts.preProcessFile(fs.readFileSync(file, 'utf8')).importedFiles.map(({ fileName }) => fileName);
    known.set(file, { modified, files: specifiers.filter(isRelative).map((specifier) => resolve(file, specifier)) });
  }
  return known.get(file).files;
}

/** The shortest chain of imports from one file to another, if there is any. */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [file, chain] of chains) {
    if (file === goal) return chain;
    for (const next of importsOf(file)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

export const noImportCycles = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    function check(node) {
      const specifier = node.source?.value;
      const chain = isRelative(specifier) && chainBetween(resolve(context.filename, specifier), context.filename);
      if (!chain) return;
      const names = chain.map((file) => path.relative(context.cwd, file));
      context.report({ node, message: `This import starts a cycle: ${names.join(' → ')}` });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};
