import { placeOf } from "../../transformer/model/index.js";
import { showPath } from "../../support/files/index.js";
import { cached } from "../../support/index.js";
import { isGeneric, prepareTypes, whyNotDerivable, type NamedType } from "../../transformer/calls/index.js";
import type { Checker } from "../../transformer/compiler/index.js";
import type { Job } from "./jobs.js";
import type { Report } from "./report.js";
import type { Selected } from "./select.js";

// Which of the selected types can be written. Each that cannot gets a line in the report.

export function derivableTypes(
  checker: Checker,
  types: readonly Selected[],
  takesGenerics: boolean,
  report: Report,
): Selected[] {
  const declared = types.filter((type): type is Selected & NamedType => type.symbol !== undefined);
  prepareTypes(checker, declared);
  const reasons = new Map<Selected, string | undefined>(declared.map((type) => [type, whyNotDerivable(checker, type)]));
  const hasPlainType = declared.some((type) => !reasons.get(type) && !isGeneric(checker, type.symbol));
  return types.filter((type) => {
    const { name, symbol, site, isNamed } = type;
    const reason = reasons.get(type);
    if (reason && isNamed) {
      const wayOut =
        reason === "it is generic" ? `Give its arguments, as in --type '${name}<…>'.` : "Name a data type.";
      report.add("error", site, `${name} has no schema, because ${reason}. ${wayOut}`);
    } else if (reason) {
      report.add("skipped", site, `Skipped ${name}, because ${reason}.`);
    } else if (!takesGenerics && hasPlainType && isGeneric(checker, symbol!)) {
      report.add("skipped", site, `Skipped ${name}, because it is generic. --type '*' takes it with its defaults.`);
    } else return true;
    return false;
  });
}

export function withoutClashes(types: readonly Selected[], report: Report): Selected[] {
  return unique(
    types,
    ({ name }) => name,
    report,
    (a, b) => `Two types are named ${a.name}, in ${placesOf(a, b)}.`,
  );
}

/** Some file systems take `User.json` and `user.json` for one file. */
export function withDistinctFiles(jobs: readonly Job[], report: Report): Job[] {
  const describe = (a: Job, b: Job): string =>
    `${a.name} and ${b.name}, in ${placesOf(a, b)}, would share a file on some systems.`;
  return unique(jobs, (job) => fileNameOf(job).normalize().toLowerCase(), report, describe);
}

/** An export may have any string for a name. */
export function fileNameOf({ name, request }: Job): string {
  return /^[\p{ID_Continue}$][\p{ID_Continue}$.-]*$/u.test(name) ? name : request.label.replace(/^\.+/, "_");
}

type Placed = Pick<Selected, "name" | "site">;

function placesOf(...types: readonly Placed[]): string {
  return types.map(({ site }) => (site ? placeOf(site, showPath) : "--type")).join(" and ");
}

/** Neither of two types with one key is kept, since it would be a guess which is meant. */
function unique<Type extends Placed>(
  types: readonly Type[],
  keyOf: (type: Type) => string,
  report: Report,
  describe: (first: Type, second: Type) => string,
): Type[] {
  const groups = new Map<string, Type[]>();
  for (const type of types) cached(groups, keyOf(type), () => []).push(type);
  return [...groups.values()].flatMap(([first, ...others]) => {
    for (const other of others)
      report.add(
        "error",
        other.site,
        `${describe(first!, other)} Generate them separately, or export one under another name.`,
      );
    return others.length === 0 ? [first!] : [];
  });
}
