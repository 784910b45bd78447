import { keysOf } from "../../runtime/codec/base/index.js";
import { isRecord } from "../../runtime/core/index.js";
import { cached } from "../../support/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";
import { keyCode } from "./script.js";

/** Below this length a part is shorter than the function that would give it. */
const MIN_SHARED_LENGTH = 32;

interface Part {
  readonly value: unknown;
  readonly children: readonly Part[];
  readonly length: number;
  uses: number;
  code?: string;
}

/** Writes JSON values as expressions. A part that occurs twice becomes a function, whose name begins with `prefix`. */
export function poolOf(values: readonly unknown[], prefix: string): { codes: string[]; declarations: string } {
  const byText = new Map<string, Part>();
  const numbers = new Map<Part, number>();
  function partOf(value: unknown): Part {
    const isLeaf = !value || typeof value !== "object";
    const keys = isLeaf || Array.isArray(value) ? [] : keysOf(value);
    const items = isLeaf
      ? []
      : Array.isArray(value)
        ? value
        : keys.map((key) => (value as Record<string, unknown>)[key]);
    const children = items.map(partOf);
    const own = isLeaf ? printLiteral(value) : Array.isArray(value) ? "[" : `{${JSON.stringify(keys)}`;
    return cached(byText, isLeaf ? own : own + children.map((child) => numbers.get(child)).join(), () => {
      for (const child of children) child.uses++;
      const part = { value, children, length: children.reduce((sum, { length }) => sum + length, own.length), uses: 0 };
      numbers.set(part, numbers.size);
      return part;
    });
  }

  const declarations: string[] = [];
  function print(part: Part): string {
    if (part.code !== undefined) return part.code;
    const { value, children } = part;
    const codes = children.map(print);
    const code = Array.isArray(value)
      ? `[${codes}]`
      : isRecord(value)
        ? `{${keysOf(value).map((key, i) => `${keyCode(key)}:${codes[i]}`)}}`
        : printLiteral(value);
    if (part.uses < 2 || part.length < MIN_SHARED_LENGTH) return (part.code = code);
    const name = prefix + declarations.length;
    declarations.push(`function ${name}()${UNTYPED}{return ${code}}`);
    return (part.code = `${name}()`);
  }

  const roots = values.map(partOf);
  for (const root of roots) root.uses++;
  const codes = roots.map(print);
  return { codes, declarations: declarations.join("") };
}
