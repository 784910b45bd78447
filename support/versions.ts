/** Compares as many numbers as `mark` has, so that 7.1.5 is level with 7.1. `localeCompare` would load a collator. */
export function compareVersion(version: string, mark: string): number {
  const own = version.split(".");
  return mark.split(".").reduce((order, part, i) => order || Number.parseInt(own[i]!) - Number(part), 0);
}
