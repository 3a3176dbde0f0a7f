// How the words of some languages are spelled, and the single-byte encodings in which they are usually stored.
import { GUESSED_ENCODING } from './encodings.js';

export interface Language {
  /** Its letters beyond ASCII, without the capitals. */
  readonly letters: string;
  /** The most usual first. */
  readonly encodings: readonly string[];
  /** What its text seldom holds. It has the flag `g`. */
  readonly misspelling: RegExp;
  /** What any few lines of it hold. */
  readonly sign?: RegExp;
}

function lettersIn(...ranges: string[]): string {
  return ranges.reduce((letters, range) => {
    for (let code = range.charCodeAt(0); code <= range.charCodeAt(1); code++) letters += String.fromCharCode(code);
    return letters;
  }, '');
}

/** The languages in the Latin alphabet. */
export function latinLanguages(): Language[] {
  // A capital beyond ASCII after a small letter, or a sign inside a word.
  const misspelling = /[a-z](?:[À-ÖØ-ÞĀĂĄĆČĎĐĒĖĘĚĞĢĪĮİĶĹĻĽŁŃŅŇŐŒŔŘŚŞŠŢŤŪŮŰŲŹŻŽ]|[‚„“”…•™©®§°«»¿¡€£][a-z])/g;
  const group = (encodings: string[], alphabets: string): Language[] =>
    alphabets.split(' ').map((letters) => ({ letters, encodings, misspelling }));
  return [
    // French, German, Spanish, Portuguese, Italian and Catalan, Dutch, Danish, Swedish, Icelandic, Estonian.
    ...group(
      [GUESSED_ENCODING, 'ISO-8859-15'],
      'àâçèéêëîïôœùûü äéößü áéíñóúü àáâãçéêíóôõú àçèéìíïòóùúü áéèëïóö åæéø åäéö áæðéíóöúýþ äõöüšž',
    ),
    // Polish, Czech, Slovak, Hungarian, Croatian and Slovene, Romanian.
    ...group(
      ['windows-1250', 'ISO-8859-2', 'ISO-8859-16'],
      'ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ',
    ),
    // Turkish.
    ...group(['windows-1254', 'ISO-8859-3'], 'âçğıİîöşûü'),
    // Lithuanian, Latvian, Estonian.
    ...group(['windows-1257', 'ISO-8859-13', 'ISO-8859-4'], 'ąčęėįšųūž āčēģīķļņšūž äõöüšž'),
  ];
}

/** The languages whose words have no ASCII letters. */
export function otherLanguages(): Language[] {
  const misspelling = /[а-џ][Ѐ-Я€]|ъ(?![а-џ])/g;
  // Russian and Bulgarian, Ukrainian, Belarusian, Serbian, Macedonian.
  const cyrillic = ['ёйщъыьэюя', 'ґєіїйщьюя', 'ёіўйыьэюя', 'ђјљњћџ', 'ѓѕјљњќџ'].map((more) => ({
    letters: lettersIn('аи', 'кш') + more,
    encodings: ['windows-1251', 'KOI8-R', 'KOI8-U', 'CP866', 'ISO-8859-5', 'maccyrillic', 'CP855'],
    misspelling,
    // Without a name or a common word, KOI8 cannot be told from Windows-1251 in capitals.
    sign: /(?<![Ѐ-џ])(?:[Ѐ-Я][а-џ]{3}|(?:не|для|или|що) )/,
  }));
  return [
    ...cyrillic,
    {
      letters: `${lettersIn('άί', 'αώ')}ΐ`,
      encodings: ['windows-1253', 'ISO-8859-7', 'CP737'],
      misspelling: /[ά-ώ][Ά-Ϋ]|ς[ά-ώ]/g,
      // Windows' capital alpha with an accent is an apostrophe in ISO-8859-7.
      sign: /^(?![^]*(?:^|\s)’[ά-ώ])[^]*[ά-ίό-ώ][α-ω]/,
    },
    {
      letters: lettersIn('את', '\u05be\u05be', '\u05f3\u05f4', '\u200e\u200f'),
      encodings: ['windows-1255', 'ISO-8859-8', 'CP862'],
      misspelling: /[ךםןףץ][א-ת]/g,
      sign: /[א-ת][ךםןףץ]/,
    },
    {
      letters: `${lettersIn('\u0621\u063a', '\u0640\u0652', '\u200c\u200f')}،؛؟پچژکگ`,
      encodings: ['windows-1256', 'ISO-8859-6'],
      misspelling: /ة[ء-ي]/g,
      sign: /(?:^|\s)(?:ال|در\s|از\s)/,
    },
    {
      letters: lettersIn('\u0e01\u0e3a', '\u0e40\u0e59'),
      encodings: ['windows-874'],
      // A vowel or tone mark with nothing to stand on, or a leading vowel with no consonant to lead. The last is what
      // the kana of EUC-JP look like.
      misspelling: /[^ก-ฮ][\u0e31\u0e34-\u0e3a]|[^ก-\u0e4e][\u0e47-\u0e4e]|[เ-ไ][\u0e2f-\u0e59]|ค.ค.ค/g,
      sign: /[เ-ไ][ก-ฮ][^]*[ก-ฮ][\u0e48\u0e49]า/,
    },
  ];
}
