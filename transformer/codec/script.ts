import { MAX_DEPTH, type SUPPORT } from "../../runtime/codec/index.js";
import { cached } from "../../support/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";

/**
 * Collects the declarations of one codec's `link` function. Every function takes a value `_v` and its depth `_d`.
 * All of a user's text enters through `printLiteral`.
 */
export interface Script {
  /** A function with this body. Equal bodies share one. */
  define(body: string): string;
  /** A name for a function that may call itself. Its body is made later, so that long chains stay off the stack. */
  defer(key: unknown, makeBody: () => string): string;
  /** A value that is computed once. */
  constant(code: string): string;
  /** One of the runtime's support functions, or of the snippets below. */
  support(name: keyof typeof SUPPORT | keyof typeof SNIPPETS): string;
  /** The whole function, which returns these names. */
  finish(exports: Readonly<Record<string, string | undefined>>): string;
}

const X = `(x${UNTYPED})=>`;

/**
 * Functions that are written into the codecs that use them, so that the others need not bundle them. They reach
 * the standard library through `global`, because the user's file may have a `Set` of its own.
 */
const SNIPPETS = {
  isArray: "global.Array.isArray",
  isFinite: "global.Number.isFinite",
  isInteger: "global.Number.isInteger",
  hasOwn: "global.Object.hasOwn",
  parseInt: "global.parseInt",
  toArray: "global.Array.from",
  fromEntries: "global.Object.fromEntries",
  toBigInt: "global.BigInt",
  toRegExp: "global.RegExp",
  toSet: `${X}new global.Set(x)`,
  toMap: `${X}new global.Map(x)`,
  toUrl: `${X}global.URL.canParse(x)?new global.URL(x):_s.inconvertible(x,"must be a URL")`,
  toBytes: `${X}global.Uint8Array.from(global.atob(x),${X}x.charCodeAt(0))`,
  toBase64: `${X}global.btoa(global.Array.from(x,${X}global.String.fromCharCode(x)).join(""))`,
  sourceOf: `${X}x.flags?_s.inconvertible(x,"must have no flags, which JSON would lose"):x.source`,
};

export function createScript(): Script {
  const declarations: string[] = [];
  const byBody = new Map<string, string>();
  const byKey = new Map<unknown, string>();
  const constants = new Map<string, string>();
  const supports = new Set<string>();
  const unfinished: (() => void)[] = [];
  let count = 0;

  const declare = (name: string, body: string): string => {
    declarations.push(`function ${name}(_v${UNTYPED},_d${UNTYPED})${UNTYPED}{${body}}`);
    return name;
  };
  const constant = (code: string): string => cached(constants, code, () => `c${count++}`);
  return {
    define: (body) => cached(byBody, body, () => declare(`f${count++}`, body)),
    defer: (key, makeBody) =>
      cached(byKey, key, () => {
        const name = `f${count++}`;
        unfinished.push(() => declare(name, makeBody()));
        return name;
      }),
    constant,
    support(name) {
      const isSnippet = Object.hasOwn(SNIPPETS, name);
      supports.add(isSnippet ? "global" : name);
      return isSnippet ? constant(SNIPPETS[name as keyof typeof SNIPPETS]) : name;
    },
    finish(exports) {
      for (let next = unfinished.pop(); next; next = unfinished.pop()) next();
      const bindings = [
        ...(supports.size > 0 ? [`{${[...supports]}}=_s`] : []),
        ...[...constants].map(([code, name]) => `${name}${UNTYPED}=${code}`),
      ];
      const entries = Object.entries(exports).flatMap(([key, name]) => (name ? `${key}:${name}` : []));
      return `function(_s${UNTYPED}){${bindings.length > 0 ? `const ${bindings};` : ""}${declarations.join("")}return{${entries}}}`;
    },
  };
}

/** Reads a key of `object` so that what every object inherits counts as absent. */
export function memberCode(script: Script, object: string, key: string): string {
  if (key in Object.prototype) return `${script.support("getOwn")}(${object},${printLiteral(key)})`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `${object}.${key}` : `${object}[${printLiteral(key)}]`;
}

export function assignCode(script: Script, object: string, key: string, value: string): string {
  return key in Object.prototype
    ? `${script.support("setOwn")}(${object},${printLiteral(key)},${value});`
    : `${memberCode(script, object, key)}=${value};`;
}

export function all(conditions: readonly string[]): string {
  const needed = conditions.filter((condition) => condition !== "true");
  if (needed.includes("false")) return "false";
  return needed.length === 0 ? "true" : needed.length === 1 ? needed[0]! : `(${needed.join("&&")})`;
}

export function any(conditions: readonly string[]): string {
  const possible = conditions.filter((condition) => condition !== "false");
  if (possible.includes("true")) return "true";
  return possible.length === 0 ? "false" : possible.length === 1 ? possible[0]! : `(${possible.join("||")})`;
}

export function not(condition: string): string {
  return condition === "true" ? "false" : condition === "false" ? "true" : `!(${condition})`;
}

export function demand(condition: string): string {
  return condition === "true" ? "" : `if(!(${condition}))return false;`;
}

export function guardDepth(script: Script): string {
  return `if(_d>${MAX_DEPTH})${script.support("tooDeep")}();`;
}
