// The cases that are recognised without jschardet.
import test from 'ava';
import iconv from 'iconv-lite';
import { plainDoubleByteEncoding } from '../../build/input/text/double-byte.js';
import { GUESSED_ENCODING } from '../../build/input/text/encodings.js';
import { plainSingleByteEncoding } from '../../build/input/text/single-byte.js';

function recognise(text, encoding) {
  const bytes = iconv.encode(`${text}\n`.repeat(4), encoding === GUESSED_ENCODING ? 'cp1252' : encoding);
  const latin1 = bytes.toString('latin1');
  return plainDoubleByteEncoding(latin1) ?? plainSingleByteEncoding(latin1);
}

const RUSSIAN = 'Сегодня идёт дождь, поэтому моя семья читает книги в библиотеке.';

for (const [text, ...encodings] of [
  ['今日は雨が降っているので、図書館で本を読むことにしました。', 'Shift_JIS', 'EUC-JP'],
  ['今天下雨，所以我们在图书馆里面看书，晚上再一起做作业。', 'GB18030'],
  ['今天下雨，所以我們在圖書館裡面看書，晚上再一起做作業。', 'Big5'],
  ['오늘은 비가 와서 도서관에서 책을 읽고 저녁에 숙제를 합니다.', 'EUC-KR'],
  [RUSSIAN, 'windows-1251', 'KOI8-R', 'CP866', 'ISO-8859-5', 'maccyrillic', 'CP855'],
  ['этот ключ не нужен для чтения файла, его можно убрать', 'windows-1251', 'KOI8-R'],
  ['Сьогодні її родина читає цікаві книжки в бібліотеці.', 'windows-1251', 'KOI8-U'],
  ['Άνοιξη είναι και βρέχει, γι αυτό διαβάζουμε βιβλία στη βιβλιοθήκη.', 'windows-1253', 'ISO-8859-7'],
  ['היום יורד גשם, ולכן אנחנו קוראים ספרים בספרייה.', 'windows-1255', 'CP862'],
  ['اليوم تمطر السماء، لذلك نقرأ الكتب في المكتبة القريبة.', 'windows-1256', 'ISO-8859-6'],
  ['วันนี้ฝนตก เราจึงอ่านหนังสือที่บ้าน', 'windows-874'],
  ['Dzisiaj pada śnieg, więc czytamy książki, które są już w bibliotece.', 'windows-1250', 'ISO-8859-2'],
  ['Dnes prší, a proto čteme knížky, které už máme půjčené.', 'windows-1250', 'ISO-8859-2'],
  ['Bugün yağmur yağıyor, bu yüzden kütüphanede çalışıyoruz.', 'windows-1254', 'ISO-8859-3'],
  ['Šiandien lyja, todėl skaitome įdomią knygą apie žuvų rūšis.', 'windows-1257', 'ISO-8859-4'],
  ['Ma sœur a déjà lu ce récit à la bibliothèque, près de la forêt.', GUESSED_ENCODING, 'ISO-8859-15'],
]) {
  for (const encoding of encodings) {
    test(`${encoding} is plain in ${text.slice(0, 8)}`, (t) => t.is(recognise(text, encoding), encoding));
  }
}

for (const [why, text, encoding] of [
  ['capitals alone, which look like KOI8', RUSSIAN.toUpperCase(), 'windows-1251'],
  ['too few letters', 'Дом', 'windows-1251'],
  ['a DOS code page', 'Ma mère a déjà lu ce récit à la bibliothèque, près de la forêt.', 'CP850'],
  ['Finnish on a Mac, which looks like Czech', 'Tänään sataa, ja tytöt löytävät hyvää lukemista.', 'macintosh'],
  ['Japanese without kana', '東京都新宿区西新宿二丁目八番一号総務局人事部職員課', 'EUC-JP'],
]) {
  test(`jschardet is left to judge ${why}`, (t) => t.is(recognise(text, encoding), undefined));
}
