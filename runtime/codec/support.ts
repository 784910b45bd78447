import { getOwn, isRecord, setOwn } from "../core/index.js";
import {
  decodeBytes,
  decodeDate,
  decodeNumberKey,
  decodeUrl,
  encodeBytes,
  encodeDate,
  encodeRegExp,
  encodeUrl,
  isA,
  isDate,
} from "./built-ins.js";
import { canonical, codePoints, isMultiple, isUnique, keysOf } from "./checks.js";
import { formatCheck } from "./formats.js";
import { holds } from "./interpret.js";
import { inconvertible, tooDeep } from "./issue.js";
import { matcherOf } from "./patterns.js";
import { once } from "./session.js";
import { at, convertOwn, copy, distinct, each, isOwn, reusing } from "./steps.js";

/**
 * What generated code may call. Code that was compiled by an earlier release needs these, so none is ever removed,
 * or given another meaning.
 */
export const SUPPORT = {
  at,
  canonical,
  codePoints,
  convertOwn,
  copy,
  decodeBytes,
  decodeDate,
  decodeNumberKey,
  decodeUrl,
  distinct,
  each,
  encodeBytes,
  encodeDate,
  encodeRegExp,
  encodeUrl,
  formatCheck,
  getOwn,
  global: globalThis as object,
  holds,
  inconvertible,
  isA,
  isDate,
  isMultiple,
  isOwn,
  isPlain: (value: unknown): boolean => isRecord(value) && (value.constructor === Object || isA(value, "Object")),
  isRecord,
  isUnique,
  keysOf,
  matcherOf,
  once,
  reusing,
  setOwn,
  tooDeep,
};
