import { isMultiple } from "../codec/base/index.js";
import { found, NONE, unknown, type Answer } from "./answer.js";
import { denied, having, type Formula } from "./formula.js";
import { holds } from "./holds.js";

const TRIES = 200;

/** The lowest and the highest number that the rules' bounds name, whether or not these are left out. */
export function numberRange(rules: readonly Formula[]): [low: number, high: number] {
  const limits = (side: string): number[] =>
    having("bound", rules).flatMap((bound) => (bound.side === side ? [bound.limit] : []));
  return [Math.max(...limits("min")), Math.min(...limits("max"))];
}

/** A number that obeys the rules, close to `near` and with few digits. */
export function numberIn(rules: readonly Formula[], near = 0): Answer<number> {
  const [low, high] = numberRange(rules);
  const fits = (value: number): boolean => Number.isFinite(value) && rules.every((rule) => holds(rule, value));
  if (low >= high) return low === high && fits(low) ? found(low) : NONE;
  const start = Math.min(high, Math.max(low, near));
  const steps = having("multiple", rules).map(({ step }) => step);
  const forbidden = denied("multiple", rules).map(({ step }) => step);
  const tries = TRIES + 2 * denied("values", rules).reduce((sum, { values }) => sum + values.size, 0);

  // Without a step, whole numbers are tried first, then halves, tenths and so on.
  const grids = steps.length > 0 ? [steps] : [1, 0.5, 0.1, 0.01, 1e-3, 1e-6, 1e-9, 1e-12].map((step) => [step]);
  for (const grid of grids) {
    const { multiples, step } = gridOf(grid, low, high, start);
    if (forbidden.some((other) => isMultiple(step, other))) {
      if (steps.length > 0) return NONE;
      continue;
    }
    let [count, inexact] = [0, undefined as number | undefined];
    for (const value of multiples) {
      if (++count > tries) break;
      if (!fits(value)) continue;
      // Validators that divide in binary, as Ajv does, disagree about some decimals.
      const isPlain = (by: number): boolean => Number.isInteger(value / by) === isMultiple(value, by);
      if ([...steps, ...forbidden].every(isPlain)) return found(value);
      inexact ??= value;
    }
    if (inexact !== undefined) return found(inexact);
    if (steps.length > 0 && count <= tries) return NONE;
  }
  // Among very large or very close bounds, small steps are lost to rounding.
  const last = [low, high, low / 2 + high / 2, start * 2, start * 10, start / 2, start * (1 + 2 ** -52)].find(fits);
  return last === undefined ? unknown("no number was found that fits") : found(last);
}

/** A number as JSON writes it, exactly: `digits` times ten to the `exponent`. */
function decimal(value: number): { digits: bigint; exponent: number } {
  const [mantissa, exponent] = value.toExponential().split("e") as [string, string];
  return { digits: BigInt(mantissa.replace(".", "")), exponent: +exponent - (mantissa.split(".")[1]?.length ?? 0) };
}

const gcd = (left: bigint, right: bigint): bigint => (right === 0n ? left : gcd(right, left % right));

/** The least common multiple of the steps, and all its multiples within the bounds, outwards from `start`. */
function gridOf(
  steps: number[],
  low: number,
  high: number,
  start: number,
): { step: number; multiples: Iterable<number> } {
  const unit = Math.min(...[...steps, low, high, start].filter(Number.isFinite).map((one) => decimal(one).exponent));
  const scaled = (value: number): bigint => decimal(value).digits * 10n ** BigInt(decimal(value).exponent - unit);
  const unscaled = (value: bigint): number => Number(`${value}e${unit}`);
  const step = steps.map(scaled).reduce((left, right) => (left * right) / gcd(left, right));
  const [lowest, highest] = [low, high].map((limit) => (Number.isFinite(limit) ? scaled(limit) : undefined));
  const isInside = (value: bigint): boolean => value >= (lowest ?? value) && value <= (highest ?? value);

  function* multiples(): Generator<number> {
    const below = scaled(start) - (((scaled(start) % step) + step) % step);
    for (let [down, up] = [below, below + step]; isInside(down) || isInside(up); down -= step, up += step) {
      if (isInside(down)) yield unscaled(down);
      if (isInside(up)) yield unscaled(up);
    }
  }
  return { step: unscaled(step), multiples: multiples() };
}
