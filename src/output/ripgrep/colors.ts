// The syntax of ripgrep's --colors.
import { OptionError } from '../../base/errors.js';
import type { ColorRole, RoleColors } from './spec.js';

const ROLES: readonly ColorRole[] = ['path', 'line', 'column', 'match', 'highlight'];
const STYLES = ['nobold', 'bold', 'nointense', 'intense', 'nounderline', 'underline', 'noitalic', 'italic'] as const;
/** In the order of their ANSI codes. */
const NAMES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];

/** One of the eight named colours by its code, or the parameters of a 256-colour or RGB sequence. */
type Color = number | string;

interface Attributes {
  fg?: Color;
  bg?: Color;
  bold?: boolean;
  intense?: boolean;
  underline?: boolean;
  italic?: boolean;
}

/** One use of --colors. Without `attributes` it clears the role. */
export interface ColorChange {
  readonly role: ColorRole;
  readonly attributes?: Attributes;
}

const DEFAULTS: Readonly<Record<ColorRole, Attributes>> = {
  path: { fg: NAMES.indexOf('magenta') },
  line: { fg: NAMES.indexOf('green') },
  column: {},
  match: { fg: NAMES.indexOf('red'), bold: true },
  highlight: {},
};

function choose<T extends string>(what: string, choices: readonly T[], text: string): T {
  const choice = choices.find((candidate) => candidate === text.toLowerCase());
  if (choice === undefined)
    throw new OptionError(`unrecognized ${what} '${text}'. Choose from: ${choices.join(', ')}.`);
  return choice;
}

function parseColor(text: string): Color {
  if (NAMES.includes(text.toLowerCase())) return NAMES.indexOf(text.toLowerCase());
  const numbers = text.split(',').map((word) => (/^(\d+|0x[\da-fA-F]+)$/.test(word) ? Number(word) : Infinity));
  const areBytes = numbers.every((number) => number <= 255);
  if (areBytes && numbers.length === 1) return `5;${numbers[0]}`;
  if (areBytes && numbers.length === 3) return `2;${numbers.join(';')}`;
  throw new OptionError(`unrecognized color '${text}'. Choose from: ${NAMES.join(', ')}, 0 to 255, or R,G,B.`);
}

/** Parses `ROLE:fg:COLOR`, `ROLE:bg:COLOR`, `ROLE:style:STYLE` or `ROLE:none`. */
export function parseColorChange(text: string): ColorChange {
  const words = text.split(':');
  const malformed = new OptionError(
    `invalid color spec format: '${text}'. Valid format is '(${ROLES.join('|')}):(fg|bg|style):(value)'.`,
  );
  if (words.length < 2 || words.length > 3) throw malformed;
  const role = choose('output type', ROLES, words[0]);
  const kind = choose('spec type', ['fg', 'bg', 'style', 'none'], words[1]);
  if (kind === 'none') return { role };
  if (words.length < 3) throw malformed;
  if (kind !== 'style') return { role, attributes: { [kind]: parseColor(words[2]) } };
  const style = choose('style attribute', STYLES, words[2]);
  return { role, attributes: { [style.replace(/^no/, '')]: !style.startsWith('no') } };
}

function sequencesOf({ fg, bg, bold, intense, underline, italic }: Attributes): string {
  const parametersOf = (layer: 3 | 4, color: Color | undefined): string | false => {
    if (typeof color !== 'number') return color !== undefined && `${layer}8;${color}`;
    return intense ? `${layer}8;5;${color + NAMES.length}` : `${layer}${color}`;
  };
  return [bold && '1', italic && '3', underline && '4', parametersOf(3, fg), parametersOf(4, bg)]
    .map((parameters) => (parameters ? `\x1b[${parameters}m` : ''))
    .join('');
}

/** The default colours, with these changes made in order. */
export function roleColorsOf(changes: readonly ColorChange[]): RoleColors {
  const roles = { ...DEFAULTS };
  for (const { role, attributes } of changes) roles[role] = attributes ? { ...roles[role], ...attributes } : {};
  return Object.fromEntries(ROLES.map((role) => [role, sequencesOf(roles[role])])) as RoleColors;
}
