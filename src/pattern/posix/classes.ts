// The character classes that ERE and BRE know by name.
import {
  type CharSet,
  complement,
  extended,
  fromRanges,
  isProperty,
  property,
  range,
  union,
  without,
} from '../char-set.js';

const ASCII_CLASSES: Readonly<Record<string, string>> = {
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  ascii: '\0-\x7f',
  blank: '\t ',
  cntrl: '\0-\x1f\x7f',
  digit: '0-9',
  graph: '!-~',
  lower: 'a-z',
  print: ' -~',
  punct: '!-/:-@[-`{-~',
  space: '\t-\r ',
  upper: 'A-Z',
  word: '0-9A-Z_a-z',
  xdigit: '0-9A-Fa-f',
};

/** Builds the Unicode form of a class from its ASCII members. */
type AddUnicodeMembers = (ascii: CharSet) => CharSet;

function withProperties(...properties: string[]): AddUnicodeMembers {
  return (ascii) => extended(ascii, property(...properties));
}

const UNICODE_CLASSES: Readonly<Record<string, AddUnicodeMembers | undefined>> = {
  alnum: withProperties('L', 'Nd'),
  alpha: withProperties('L'),
  cntrl: withProperties('Cc', 'Cf'),
  digit: withProperties('Nd'),
  graph: () => complement(property('C', 'Z')),
  lower: withProperties('Ll'),
  print: () => complement(property('C')),
  punct: withProperties('P'),
  space: withProperties('Zs'),
  upper: withProperties('Lu'),
  word: withProperties('L', 'M', 'Nd', 'Pc'),
};

// The C library does not count no-break spaces as white space.
const LIBC_BLANKS = '\u1680\u2000-\u2006\u2008-\u200a\u205f\u3000';
const libcPrintable = (): CharSet => complement(property('Cc', 'Cn', 'Cs', 'Zl', 'Zp'));
const libcVisible = (): CharSet => without(libcPrintable(), fromRanges(` ${LIBC_BLANKS}`));
const libcAlphanumeric = withProperties('Alphabetic', 'Nd');

const LIBC_UNICODE_CLASSES: Readonly<Record<string, AddUnicodeMembers | undefined>> = {
  alnum: libcAlphanumeric,
  alpha: (ascii) => without(libcAlphanumeric(ascii), range(0x30, 0x39)),
  blank: (ascii) => union(ascii, fromRanges(LIBC_BLANKS)),
  cntrl: withProperties('Cc', 'Zl', 'Zp'),
  graph: libcVisible,
  lower: withProperties('Lowercase'),
  print: libcPrintable,
  punct: () => without(libcVisible(), property('Alphabetic', 'Nd')),
  space: (ascii) => union(ascii, fromRanges(`${LIBC_BLANKS}\u2028\u2029`)),
  upper: withProperties('Uppercase', 'Lt'),
  word: libcAlphanumeric,
};

/** What decides the members of a named class. */
export interface ClassOptions {
  readonly usesLibcClasses: boolean;
  readonly unicode: boolean;
}

export function isClassName(name: string): boolean {
  return Object.hasOwn(ASCII_CLASSES, name);
}

export function asciiClass(name: string): CharSet {
  return fromRanges(ASCII_CLASSES[name]);
}

/** The class that `[:name:]` stands for. */
export function namedClass(name: string, { usesLibcClasses, unicode }: ClassOptions): CharSet {
  const ascii = asciiClass(name);
  const addUnicode = unicode ? (usesLibcClasses ? LIBC_UNICODE_CLASSES : UNICODE_CLASSES)[name] : undefined;
  return addUnicode ? addUnicode(ascii) : ascii;
}

/** Further names for `\p{...}`, each with the Unicode properties whose union it stands for. */
const PROPERTY_ALIASES: Readonly<Record<string, string>> = {
  'L&': 'Ll Lu Lt',
  Unicode: 'Any',
  Non_Spacing_Mark: 'Mn',
  Spacing_Combining_Mark: 'Mc',
  Decimal_Digit_Number: 'Nd',
  UnicodeIdentifierStart: 'ID_Start',
  UnicodeIdentifierPart: 'ID_Continue',
  IdentifierIgnorable: 'Cf',
  JavaIdentifierStart: 'L Nl Sc Pc',
  JavaIdentifierPart: 'L Nl Sc Pc Nd Mn Mc Cf',
  CsIdentifierStart: 'L Nl Pc',
  CsIdentifierPart: 'L Nl Pc Nd Mn Mc Cf',
  PythonIdentifierStart: 'XID_Start Pc',
  PythonIdentifierPart: 'XID_Continue',
};

/** The class that `\p{name}` stands for: a POSIX class, a general category, a binary property or a script. */
export function propertyClass(name: string, options: ClassOptions): CharSet | undefined {
  if (isClassName(name.toLowerCase())) return namedClass(name.toLowerCase(), options);
  let names: string[];
  if (Object.hasOwn(PROPERTY_ALIASES, name)) names = PROPERTY_ALIASES[name].split(' ');
  else if (/^[\w=]+$/.test(name)) names = [name, `Script=${name.replace(/^Is/, '')}`].filter(isProperty).slice(0, 1);
  else return undefined;
  if (names.length === 0) return undefined;
  const set = property(...names);
  return options.unicode ? set : without(set, range(0x80, 0xff));
}
