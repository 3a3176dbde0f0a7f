/** All that is on the screen. */
export interface Picture {
  /** One string for each row, no wider than the screen, with no escape sequences but colours. */
  readonly rows: readonly string[];
  /** The cursor's column in the first row, from 0; undefined hides it. */
  readonly cursor?: number;
}

/** What to send to a terminal that shows `shown` so that it shows `next`. Rows that are the same are left alone. */
export function repaint(shown: Picture | undefined, next: Picture): string {
  // A row is erased before it is drawn: erasing after a full row would take its last character.
  const rows = next.rows.map((row, index) => (row === shown?.rows[index] ? '' : `\x1b[${index + 1}H\x1b[2K${row}`));
  const changes = rows.join('');
  if (changes === '' && next.cursor === shown?.cursor) return '';
  const cursor = next.cursor === undefined ? '' : `\x1b[1;${next.cursor + 1}H\x1b[?25h`;
  return `\x1b[?25l${changes}${cursor}`;
}
