/** Turns a path below a root, as it is shown, into a path from another folder. */
export class PathBase {
  readonly #shownLength: number;
  readonly #replacement: string;

  /** In each path, `replacement` takes the place of the root's `prefix`. Both are empty or end in a slash. */
  constructor(prefix: string, replacement: string) {
    this.#shownLength = prefix.length;
    this.#replacement = replacement;
  }

  rebase(path: string): string {
    return this.#replacement + path.slice(this.#shownLength);
  }
}
