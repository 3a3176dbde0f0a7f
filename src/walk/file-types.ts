import { OptionError } from '../base/errors.js';
import { MAGIC_OF_TYPE, NAMES_OF_TYPE, NAMES_OF_UNABBREVIATED_TYPE } from './file-type-table.js';

/** What -t stands for, in terms of -O, -g and -M. */
export interface FileType {
  readonly name: string;
  readonly extensions: readonly string[];
  /** Globs for whole file names, such as `Makefile`. */
  readonly names: readonly string[];
  readonly magic?: string;
}

const FILES_OF_TYPE = new Map(Object.entries({ ...NAMES_OF_TYPE, ...NAMES_OF_UNABBREVIATED_TYPE }));

function typeNamed(name: string): FileType {
  const words = FILES_OF_TYPE.get(name)?.split(' ') ?? [];
  const extensions = words.filter((word) => word.startsWith('.')).map((word) => word.slice(1));
  return { name, extensions, names: words.filter((word) => !word.startsWith('.')) };
}

export function globsOfType({ extensions, names }: FileType): string[] {
  return [...extensions.map((extension) => `*.${extension}`), ...names];
}

export function allFileTypes(): FileType[] {
  return [...FILES_OF_TYPE.keys()].sort().flatMap((name) => {
    const type = typeNamed(name);
    if (!(name in MAGIC_OF_TYPE)) return [type];
    return [type, { ...type, name: name[0].toUpperCase() + name.slice(1), magic: MAGIC_OF_TYPE[name] }];
  });
}

/**
 * The type with this name, or else the only one with this extension, or else the only one whose name starts with it. Any
 * other known extension, such as `h`, stands for itself.
 */
export function findFileType(word: string): FileType {
  if (FILES_OF_TYPE.has(word)) return typeNamed(word);
  const all = allFileTypes();
  const named = all.filter((type) => type.name === word);
  const abbreviable = all.filter((type) => !(type.name in NAMES_OF_UNABBREVIATED_TYPE));
  const extended = abbreviable.filter((type) => type.magic === undefined && type.extensions.includes(word));
  const abbreviated = abbreviable.filter((type) => word !== '' && type.name.startsWith(word));
  const mainlyExtended = extended.filter((type) => type.extensions[0] === word);
  const found = [named, extended, mainlyExtended, abbreviated].find((types) => types.length === 1);
  if (found) return found[0];
  if (all.some((type) => type.extensions.includes(word))) return { name: word, extensions: [word], names: [] };
  const candidates = abbreviated.map((type) => type.name);
  if (candidates.length > 0) throw new OptionError(`the file type '${word}' could be ${candidates.join(' or ')}`);
  throw new OptionError(`there is no file type '${word}'; -tlist shows them all`);
}

/** The text of -tlist. */
export function describeFileTypes(): string {
  const all = allFileTypes();
  const width = Math.max(...all.map((type) => type.name.length));
  const rows = all.map(({ name, extensions, names, magic }) => {
    const options = [
      extensions.length > 0 && `-O ${extensions.join()}`,
      names.length > 0 && `-g ${names.join()}`,
      magic !== undefined && `-M '${magic}'`,
    ];
    return `${name.padStart(width)} = ${options.filter(Boolean).join(`\n${' '.repeat(width + 3)}`)}\n`;
  });
  return `${'TYPE'.padStart(width)}   THE OPTIONS THAT IT STANDS FOR\n${rows.join('')}`;
}
