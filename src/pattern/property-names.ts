// Unicode ignores case, blanks, hyphens and underscores in the name of a property, while JavaScript wants its exact
// name.
import { isProperty } from './char-set.js';

/** The property names that `capitalizations` does not generate. */
const IRREGULAR_NAMES =
  'ASCII ASCII_Hex_Digit AHex CI CWCF CWKCF CWCM CWL CWT CWU DI Default_Ignorable_Code_Point EBase EComp EMod EPres ' +
  'ExtPict IDC IDS IDSB IDST ID_Continue ID_Start IDS_Binary_Operator IDS_Trinary_Operator LOE NChar Pat_WS QMark ' +
  'LC RI SD STerm SignWriting UIdeo VS WSpace XIDC XIDS XID_Continue XID_Start space';

const MAX_NAME_LENGTH = 32;

export function normalized(name: string): string {
  return name.replace(/[\s_-]/g, '').toLowerCase();
}

function capitalized(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

/** Each way to write `letters` as `count` capitalized words. */
function* capitalizations(letters: string, count: number): Generator<string> {
  if (count === 1) yield capitalized(letters);
  for (let cut = 1; count > 1 && cut < letters.length; cut++) {
    for (const rest of capitalizations(letters.slice(cut), count - 1))
      yield `${capitalized(letters.slice(0, cut))}_${rest}`;
  }
}

/** JavaScript's name for the property `letters`, with the first of `prefixes` that makes it valid. */
export function exactName(letters: string, prefixes: readonly string[]): string | undefined {
  if (!/^[a-z]+$/.test(letters) || letters.length > MAX_NAME_LENGTH) return undefined;
  const irregular = IRREGULAR_NAMES.split(' ').find((name) => normalized(name) === letters);
  for (const count of [1, 2, 3]) {
    for (const candidate of irregular ? [irregular] : capitalizations(letters, count)) {
      const found = prefixes.map((prefix) => prefix + candidate).find(isProperty);
      if (found) return found;
    }
  }
  return undefined;
}
