import { hostname } from 'node:os';
import { resolve } from 'node:path';
import { OptionError } from '../base/errors.js';
import { bytesOf } from '../base/os-string.js';
import { IS_WINDOWS } from '../base/system.js';
import { percentEscape, urlPath } from './names.js';
import { END_OF_URL, LINK_END, LINK_START } from './palette.js';
import type { OutputSpec } from './spec.js';

/** Escapes every byte that could end the link or has a meaning in a URL. A drive keeps its colon. */
function percentEncode(path: string): string {
  const encoded = bytesOf(path)
    .toString('latin1')
    .replace(/[^\w/.~-]/g, percentEscape);
  return IS_WINDOWS ? encoded.replace('%3A', ':') : encoded;
}

/** Links from file names to their files, in the OSC 8 form that terminals know. */
export class Hyperlinks {
  /** Whether links include the line number, and with -k the column. */
  readonly hasPositions: boolean;
  readonly #origin: string;
  readonly #directory: string;

  constructor({ hyperlink = '', directory }: OutputSpec) {
    this.hasPositions = hyperlink.endsWith('+');
    const prefix = (this.hasPositions ? hyperlink.slice(0, -1) : hyperlink) || 'file';
    if (!/^[a-z][a-z\d+.-]*(:\/\/[!-~]*)?$/i.test(prefix)) {
      throw new OptionError(`--hyperlink takes a URL scheme such as file or vscode://file, not '${prefix}'`);
    }
    // On Windows a host would make it a network path.
    this.#origin = prefix.includes('://') ? prefix : `${prefix}://${IS_WINDOWS ? '' : percentEncode(hostname())}`;
    this.#directory = directory;
  }

  /** The start of a link to a file, which a position may follow before `END_OF_URL`. */
  start(path: string): string {
    return LINK_START + this.#origin + percentEncode(urlPath(resolve(this.#directory, path)));
  }

  around(path: string, text: string): string {
    return this.start(path) + END_OF_URL + text + LINK_END;
  }
}
