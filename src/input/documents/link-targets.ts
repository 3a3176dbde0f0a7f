// The targets of links that documents do not store as one plain URL.

/** Office keeps the part after `#` apart. Without a URL, the link only leads to another place in the document. */
export function withFragment(url: string | undefined, fragment: string | undefined): string | undefined {
  return url && fragment ? `${url}#${fragment}` : url;
}

/** Of a field code in Word, such as `HYPERLINK "url" \l "fragment"`. */
export function urlOfField(code: string): string | undefined {
  const [, quoted, bare] = /^\s*HYPERLINK\s+(?:"([^"]*)|([^"\\\s]+))/.exec(code) ?? [];
  return withFragment((quoted ?? bare)?.trim(), /\s\\l\s+"([^"]*)/.exec(code)?.[1]);
}

/** Of each `HYPERLINK` call in a cell's formula, as far as its target is written out. */
export function urlsOfFormula(formula: string): string[] {
  if (!formula.includes('HYPERLINK')) return [];
  return [...formula.matchAll(/\bHYPERLINK\(\s*"([^"#][^"]*)"/g)].map(([, url]) => url);
}
