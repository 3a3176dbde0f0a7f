/** The whole content of the screen. */
export interface ScreenContent {
  /** One string for each row, no wider than the screen, with no escape sequences but colours. */
  readonly rows: readonly string[];
  /** The cursor's column in the first row, from 0; undefined hides it. */
  readonly cursor?: number;
}

/** The output that changes the screen from `shown` to `next`. Only rows that differ are redrawn. */
export function repaint(shown: ScreenContent | undefined, next: ScreenContent): string {
  // Erase before drawing: erasing after a full-width row would remove its last character.
  const rows = next.rows.map((row, index) => (row === shown?.rows[index] ? '' : `\x1b[${index + 1}H\x1b[2K${row}`));
  const changes = rows.join('');
  if (changes === '' && next.cursor === shown?.cursor) return '';
  const cursor = next.cursor === undefined ? '' : `\x1b[1;${next.cursor + 1}H\x1b[?25h`;
  return `\x1b[?25l${changes}${cursor}`;
}
