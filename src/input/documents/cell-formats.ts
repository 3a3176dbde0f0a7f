// Shows numbers and dates as Excel's cells do, for the readers of its old and its new format.
import { format, isDateFormat, isPercentFormat } from 'numfmt';
import { allDigits, allPercentDigits } from './lines.js';

/** Excel's own limit. */
const MAX_FORMAT_LENGTH = 255;
const DAYS_FROM_1900_TO_1904 = 1462;
const ISO_DATE = 'yyyy-mm-dd';

/** The formats that a workbook need not define. Those that depend on the reader's country are given in ISO form. */
// prettier-ignore
const BUILT_IN_FORMATS = new Map<number, string>([
  [1, '0'], [2, '0.00'], [3, '#,##0'], [4, '#,##0.00'], [5, '$#,##0;($#,##0)'], [6, '$#,##0;($#,##0)'],
  [7, '$#,##0.00;($#,##0.00)'], [8, '$#,##0.00;($#,##0.00)'], [9, '0%'], [10, '0.00%'], [11, '0.00E+00'],
  [12, '# ?/?'], [13, '# ??/??'], [15, 'd-mmm-yy'], [16, 'd-mmm'], [17, 'mmm-yy'], [18, 'h:mm AM/PM'],
  [19, 'h:mm:ss AM/PM'], [20, 'h:mm'], [21, 'h:mm:ss'], [22, `${ISO_DATE} hh:mm:ss`], [32, 'h:mm'], [33, 'h:mm:ss'],
  [34, 'h:mm'], [35, 'h:mm:ss'], [37, '#,##0;(#,##0)'], [38, '#,##0;(#,##0)'], [39, '#,##0.00;(#,##0.00)'],
  [40, '#,##0.00;(#,##0.00)'], [41, '#,##0;(#,##0);-'], [42, '$#,##0;$(#,##0);$-'], [43, '#,##0.00;(#,##0.00);-'],
  [44, '$#,##0.00;$(#,##0.00);$-'], [45, 'mm:ss'], [46, '[h]:mm:ss'], [47, 'mm:ss.0'], [48, '##0.0E+0'],
  ...[14, 27, 28, 29, 30, 31, 36, 50, 51, 52, 53, 54, 55, 56, 57, 58].map((id): [number, string] => [id, ISO_DATE]),
]);

/** The number formats of a workbook's cell styles. */
export class CellFormats {
  /** Dates count days from 1904, not from 1900. */
  countsFrom1904 = false;
  readonly #codes = new Map(BUILT_IN_FORMATS);
  readonly #formatOfStyle: number[] = [];

  define(id: number, code: string): void {
    if (code.length > MAX_FORMAT_LENGTH || /^(general|@)?$/i.test(code)) this.#codes.delete(id);
    else this.#codes.set(id, code);
  }

  /** Styles are numbered in the order in which they are added. */
  addStyle(formatId: number): void {
    this.#formatOfStyle.push(formatId);
  }

  /** The number as its cell shows it. If that is rounded or grouped, `onAbridged` gets it with all its digits. */
  show(stored: string, style: number, onAbridged: (digits: string) => void): string {
    const id = this.#formatOfStyle[style];
    const code = this.#codes.get(id);
    const digits = allDigits(stored);
    if (code === undefined) return digits;
    try {
      const isDate = isDateFormat(code);
      const isShifted = this.countsFrom1904 && isDate && !/\[(h+|m+|s+)\]/i.test(code);
      const shown = format(code, Number(stored) + (isShifted ? DAYS_FROM_1900_TO_1904 : 0), { nbsp: false }).trim();
      const full = isPercentFormat(code) ? allPercentDigits(stored) : digits;
      if (!isDate && !shown.includes(full)) onAbridged(full);
      return shown;
    } catch {
      // Like Excel, treat a format that cannot be parsed as the general one.
      this.#codes.delete(id);
      return digits;
    }
  }
}
