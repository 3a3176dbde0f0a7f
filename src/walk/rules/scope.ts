import type { Entry } from '../listing.js';

/** The rules of one ignore file. */
export interface Layer {
  readonly rules: { lastMatch(path: string, name: string, isFolder: boolean): { negated: boolean } | undefined };
}

/** The ignore rules that hold in one folder. A `path` is as it is shown, and ends in `name`. */
export interface Scope {
  ignoresFile(path: string, name: string): boolean;
  /** The scope that a subfolder starts with, before its own ignore files are added. */
  enterFolder(path: string, name: string): Scope | 'ignored';
}

/** Finds and reads ignore files. A `prefix` is what the shown paths of a folder's entries start with. */
export interface ScopeLoader {
  /** The rules that reach a root of the search from outside it. */
  scopeAbove(prefix: string): Scope;
  /** Adds a folder's own rules to a scope that this loader has made. */
  scopeInside(above: Scope, prefix: string, entries: readonly Entry[]): Scope;
}

/** Whether the path is ignored, by the first layer that has a say. Undefined if none has. */
export function verdictOf(
  layers: readonly Layer[],
  path: string,
  name: string,
  isFolder: boolean,
): boolean | undefined {
  for (let at = 0, layer; (layer = layers[at]); at++) {
    const rule = layer.rules.lastMatch(path, name, isFolder);
    if (rule) return !rule.negated;
  }
  return undefined;
}
