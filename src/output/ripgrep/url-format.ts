// The syntax of ripgrep's --hyperlink-format.
import { OptionError } from '../../base/errors.js';
import { IS_WINDOWS } from '../../base/system.js';
import type { UrlItem } from './spec.js';

export const URL_ALIASES: ReadonlyMap<string, string> = new Map([
  // A host would make it a network path on Windows.
  ['default', IS_WINDOWS ? 'file://{path}' : 'file://{host}{path}'],
  ['none', ''],
  ['cursor', 'cursor://file{path}:{line}:{column}'],
  ['file', 'file://{host}{path}'],
  ['grep+', 'grep+://{path}:{line}'],
  ['kitty', 'file://{host}{path}#{line}'],
  ['macvim', 'mvim://open?url=file://{path}&line={line}&column={column}'],
  ['textmate', 'txmt://open?url=file://{path}&line={line}&column={column}'],
  ['vscode', 'vscode://file{path}:{line}:{column}'],
  ['vscode-insiders', 'vscode-insiders://file{path}:{line}:{column}'],
  ['vscodium', 'vscodium://file{path}:{line}:{column}'],
]);

/** The values that are the same for every result. */
export interface UrlConstants {
  readonly host: string;
  readonly wslprefix: string;
}

function invalid(reason: string): OptionError {
  return new OptionError(`invalid hyperlink format: ${reason}`);
}

function itemOf(token: string, constants: UrlConstants): UrlItem {
  if (token === '{{' || token === '}}') return token[0];
  if (token === '{') throw invalid("unclosed variable: found '{' without a '}' after it");
  if (token === '}') throw invalid("unopened variable: found '}' without a '{' before it");
  if (token[0] !== '{') return token;
  const variable = token.slice(1, -1);
  if (variable === 'host' || variable === 'wslprefix') return constants[variable];
  if (variable === 'path' || variable === 'line' || variable === 'column') return { variable };
  throw invalid(`unknown variable '${variable}', choose from: path, line, column, host, wslprefix`);
}

export function hasVariable(url: readonly UrlItem[], name: string): boolean {
  return url.some((item) => typeof item !== 'string' && item.variable === name);
}

export function parseUrlFormat(given: string, constants: UrlConstants): UrlItem[] {
  const format = URL_ALIASES.get(given) ?? given;
  const url = (format.match(/\{\{|\}\}|\{[^}]*\}|[{}]|[^{}]+/g) ?? []).map((token) => itemOf(token, constants));
  if (format === '') return url;
  if (!hasVariable(url, 'path')) {
    throw invalid(`it needs a {path} variable, or must be an alias: ${[...URL_ALIASES.keys()].join(', ')}`);
  }
  if (hasVariable(url, 'column') && !hasVariable(url, 'line')) throw invalid('a {column} variable needs a {line} too');
  if (!/^[a-z\d+.-]+:/i.test(format)) throw invalid('it must start with a URL scheme, such as file:');
  return url;
}
