import { MAX_DEPTH } from "../../runtime/codec/base/index.js";
import type { SUPPORT } from "../../runtime/codec/index.js";
import { cached } from "../../support/index.js";
import { printLiteral, UNTYPED } from "../emit/index.js";

/**
 * Collects the declarations of one codec. Every function takes a value `_v` and its depth `_d`. All of a user's text
 * enters through `printLiteral`.
 */
export interface Script {
  /** A function with this body. Equal bodies share one. */
  define(body: string): string;
  /**
   * A name for a function that may call itself, one for each subject and purpose. Its body is made later, so that long
   * chains stay off the stack.
   */
  defer(subject: object, makeBody: () => string, purpose?: string): string;
  /** An expression for a value that is computed once, when it is first needed. */
  constant(code: string): string;
  /** The body of the function that `define` has made, if `code` is only a call of it with these arguments. */
  bodyCalledBy(code: string, args: string): string | undefined;
  /** One of the runtime's support functions. */
  support(name: SupportName): string;
  finish(): readonly Piece[];
}

export type SupportName = keyof typeof SUPPORT;

/** A function's body or a constant's code. It names other pieces by `referenceTo` their index. */
export interface Piece {
  readonly kind: "function" | "constant";
  readonly code: string;
}

// `printLiteral` escapes these characters, so no user's text can hold them.
// oxlint-disable-next-line no-control-regex
export const REFERENCE = /\x01(\d+)\x02/g;
// oxlint-disable-next-line no-control-regex
export const SUPPORT_NAME = /\x03(\w+)/g;

export function referenceTo(index: number): string {
  return `\x01${index}\x02`;
}

/** The user's file may have a `Set` of its own, and its settings may lack the types of the real one. */
export function standard(name: string): string {
  return `(globalThis${UNTYPED}).${name}`;
}

export function createScript(): Script {
  const pieces: Piece[] = [];
  const known = new Map<string, string>();
  const deferred = new Map<string, Map<object, string>>();
  const bodies = new Map<string, string>();
  const unfinished: (() => void)[] = [];
  const add = (kind: Piece["kind"], code: string): string =>
    cached(known, kind + code, () => referenceTo(pieces.push({ kind, code }) - 1));
  return {
    define(body) {
      const name = add("function", body);
      bodies.set(name, body);
      return name;
    },
    constant: (code) => add("constant", code),
    defer: (subject, makeBody, purpose = "") =>
      cached(
        cached(deferred, purpose, () => new Map<object, string>()),
        subject,
        () => {
          const index = pieces.push({ kind: "function", code: "" }) - 1;
          unfinished.push(() => (pieces[index] = { kind: "function", code: makeBody() }));
          return referenceTo(index);
        },
      ),
    bodyCalledBy(code, args) {
      const callee = code.endsWith(`(${args})`) ? code.slice(0, -args.length - 2) : "";
      return bodies.get(callee);
    },
    support: (name) => `\x03${name}`,
    finish() {
      for (let next = unfinished.pop(); next; next = unfinished.pop()) next();
      return pieces;
    },
  };
}

/** The function that gives `code`, which is written in terms of `_v` and `_d`. */
export function functionOf(script: Script, code: string): string {
  return calleeOf(code, "(_v,_d)") ?? script.define(`return ${code}`);
}

/** The function that runs these statements, and whose result is not used. */
export function procedureOf(script: Script, body: string): string {
  return calleeOf(body, "(_v,_d);") ?? script.define(body);
}

/** The function that `code` only hands its arguments on to, if it is one of the script's. */
function calleeOf(code: string, ending: string): string | undefined {
  const callee = code.endsWith(ending) ? code.slice(0, -ending.length) : "";
  return callee !== "" && callee.replace(REFERENCE, "") === "" ? callee : undefined;
}

/** A function's body that gives `code`, which is written in terms of `_v` and `_d`. */
export function returning(script: Script, code: string): string {
  return script.bodyCalledBy(code, "_v,_d") ?? `return ${code}`;
}

/** For a small check, the call costs as much as the work. */
const MAX_BLOCK_LENGTH = 300;

/** A block that demands `code` of the variable `x`, if that is a call of a small check which goes no deeper. */
export function blockOf(script: Script, code: string): string | undefined {
  const body = script.bodyCalledBy(code, "x,_d+1");
  if (!body?.endsWith(";return true") || body.length > MAX_BLOCK_LENGTH || /\b_d\b/.test(body)) return undefined;
  return `{const _v${UNTYPED}=x;{${body.slice(0, -"return true".length)}}}`;
}

/** A call of a check that several members of a union lead to, so that it is made only once for an object. */
export function onceCode(script: Script, code: string, value: string, depth: string): string {
  return `${script.support("once")}(${functionOf(script, code)},${value},${depth})`;
}

/** Reads a key of `object` so that what every object inherits counts as absent. */
export function memberCode(script: Script, object: string, key: string): string {
  if (key in Object.prototype) return `${script.support("getOwn")}(${object},${printLiteral(key)})`;
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `${object}.${key}` : `${object}[${printLiteral(key)}]`;
}

/** A key in an object literal. */
export function keyCode(key: string): string {
  return key === "__proto__" ? '["__proto__"]' : /^[A-Za-z_$][\w$]*$/.test(key) ? key : printLiteral(key);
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

/** In a function that gives `undefined` for what is not valid. */
export function orBail(condition: string): string {
  return condition === "true" ? "" : `if(!(${condition}))return;`;
}

/** The support functions that some code can come to call. */
export function supportReachedBy(pieces: readonly Piece[], code: string): Set<SupportName> {
  const names = new Set<SupportName>();
  const codes = new Set([code]);
  for (const one of codes) {
    for (const [, name] of one.matchAll(SUPPORT_NAME)) names.add(name as SupportName);
    for (const [, index] of one.matchAll(REFERENCE)) codes.add(pieces[+index!]!.code);
  }
  return names;
}

export function guardDepth(script: Script): string {
  return `if(_d>${MAX_DEPTH})${script.support("tooDeep")}();`;
}
