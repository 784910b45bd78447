/** A place in a source file. It holds the text, so that a line and column are counted only when one is shown. */
export interface Site {
  readonly file: string;
  readonly text: string;
  /** May be followed by white space and comments, which are skipped when the place is shown. */
  readonly start: number;
  readonly end: number;
}

/** Where a site's own text begins. */
export function startOf({ text, start, end }: Site): number {
  const trivia = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
  trivia.lastIndex = start;
  const first = start + trivia.exec(text)![0].length;
  return first < end ? first : start;
}

export function positionOf(site: Site): { line: number; column: number } {
  const lines = site.text.slice(0, startOf(site)).split(/\r\n|[\n\r\u2028\u2029]/);
  return { line: lines.length, column: lines.at(-1)!.length + 1 };
}

export function placeOf(site: Site, showPath: (file: string) => string): string {
  const { line, column } = positionOf(site);
  return `${showPath(site.file)}(${line},${column})`;
}
