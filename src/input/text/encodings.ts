import type Iconv from 'iconv-lite';
import { OptionError } from '../../base/errors.js';
import { loadPackage } from '../../package-files.js';

/** The encoding of text that is not UTF-8, unless the detector knows better. */
export const WINDOWS_1252 = 'windows-1252';

/** The names that --encoding lists. Any other that iconv-lite knows is accepted too. */
// prettier-ignore
export const ENCODING_NAMES: readonly string[] = [
  'binary', 'ASCII', 'UTF-8', 'UTF-16', 'UTF-16BE', 'UTF-16LE', 'UTF-32', 'UTF-32BE', 'UTF-32LE', 'LATIN1',
  'ISO-8859-1', 'ISO-8859-2', 'ISO-8859-3', 'ISO-8859-4', 'ISO-8859-5', 'ISO-8859-6', 'ISO-8859-7', 'ISO-8859-8',
  'ISO-8859-9', 'ISO-8859-10', 'ISO-8859-11', 'ISO-8859-13', 'ISO-8859-14', 'ISO-8859-15', 'ISO-8859-16',
  'MAC', 'MACROMAN', 'EBCDIC', 'CP437', 'CP850', 'CP858', 'CP1250', 'CP1251', 'CP1252', 'CP1253', 'CP1254', 'CP1255',
  'CP1256', 'CP1257', 'CP1258', 'KOI8-R', 'KOI8-U', 'KOI8-RU', 'Shift_JIS', 'EUC-JP', 'EUC-KR', 'GBK', 'GB18030',
  'Big5', 'ISO-2022-JP', 'null-data',
];

/** Names that iconv-lite accepts although they are not character sets. */
const NOT_FOR_TEXT = ['base64', 'hex'];

export function loadIconv(): typeof Iconv {
  return loadPackage('iconv-lite') as typeof Iconv;
}

function simplified(name: string): string {
  return name.toLowerCase().replace(/[^a-z0-9]/g, '');
}

/** The canonical name for what the user typed, whatever its case and punctuation. */
export function findEncoding(name: string): string {
  const wanted = simplified(name);
  const listed = ENCODING_NAMES.find((candidate) => simplified(candidate) === wanted);
  if (listed !== undefined) return listed;
  if (!NOT_FOR_TEXT.includes(wanted) && loadIconv().encodingExists(wanted)) return wanted;
  throw new OptionError(`unknown encoding '${name}'; choose from ${ENCODING_NAMES.join(', ')}`);
}

/** Where the Encoding Standard's name for an encoding is not the one to decode it by. */
const WEB_SYNONYMS: Readonly<Record<string, string>> = {
  'utf-16le': 'UTF-16LE',
  'utf-16be': 'UTF-16BE',
  'iso-8859-8-i': 'iso-8859-8',
  'x-mac-cyrillic': 'maccyrillic',
  'iso-2022-jp': 'ISO-2022-JP',
  gbk: 'gb18030',
};

/** The encoding that a label of the WHATWG Encoding Standard stands for, as in a web page or ripgrep's -E. */
export function encodingOfLabel(label: string): string | undefined {
  try {
    const { encoding } = new TextDecoder(label);
    return WEB_SYNONYMS[encoding] ?? encoding;
  } catch {
    // Node does not know this one.
    return label.trim().toLowerCase() === 'iso-8859-16' ? 'iso-8859-16' : undefined;
  }
}

/** Whether bytes in this encoding are searched as they are. */
export function needsNoDecoding(encoding: string): boolean {
  return encoding === 'UTF-8' || encoding === 'ASCII' || encoding === 'binary';
}
