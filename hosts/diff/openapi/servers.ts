import { memberOf } from "../../../runtime/values/index.js";
import type { Located } from "../../../typegen/documents/index.js";
import { entriesOf, itemsOf, textOf, type Findings } from "../base/index.js";

/** One API is deployed on many hosts, so only the path of a URL counts. */
export function pathOf(url: string): string {
  return url.replace(/^[^/]*\/\/[^/]*/, "");
}

/** The base paths that a document, a path item or an operation names. */
export function basesOf(owner: Located): string[] {
  const paths =
    memberOf(owner.value, "basePath") === undefined
      ? itemsOf(owner, "servers").flatMap(pathsOf)
      : [textOf(owner, "basePath")];
  return [...new Set(paths.map((path) => path.replace(/\/?$/, "/")))];
}

/** One for each value of its variables. */
function pathsOf(server: Located): string[] {
  let paths = [pathOf(textOf(server, "url"))];
  for (const [name, variable] of entriesOf(server, "variables")) {
    const values = [memberOf(variable.value, "default"), ...itemsOf(variable, "enum").map(({ value }) => value)];
    const filled = (path: string): string[] =>
      values.map((value) => pathOf(path.replaceAll(`{${name}}`, (unfilled) => String(value ?? unfilled))));
    paths = [...new Set(paths.flatMap(filled))];
  }
  return paths;
}

export function compareBases(before: readonly string[], after: readonly string[], findings: Findings): void {
  for (const [direction, own, others, verb] of [
    ["backward", before, after, "removed"],
    ["forward", after, before, "new"],
  ] as const)
    for (const base of own.filter((one) => !others.includes(one))) {
      findings.changed(`the base path ${base} is ${verb}`);
      // A side that names no server does not say where it is served.
      if (others.length > 0) findings.broken(direction, `the base path ${base} is ${verb}`);
    }
}
