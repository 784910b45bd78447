import { matcherOf, type Matcher } from "./patterns.js";

// The formats that need an automaton, with the verdicts of ajv-formats, some of whose patterns take quadratic time.

/** A check of a whole text, whose pattern is put together when it is first needed. */
export function grammar(patternOf: () => string): Matcher {
  let matches: Matcher | undefined;
  return (text) => (matches ??= matcherOf(`^${patternOf()}$`))(text);
}

export const either = (...patterns: string[]): string => `(?:${patterns.join("|")})`;
export const separated = (item: string, separator: string): string => `${item}(?:${separator}${item})*`;

/** The address of RFC 4291, which may end in one of IPv4. */
export function ipv6(octet: string): string {
  const group = "[\\da-fA-F]{1,4}";
  const last = either(`${group}:${group}`, `${octet}(?:\\.${octet}){3}`);
  const shortened = [0, 1, 2, 3, 4, 5, 6, 7].map((after) => {
    const head = after < 7 ? `(?:(?:${group}:){0,${6 - after}}${group})?` : "";
    return `${head}::${after > 1 ? `(?:${group}:){${after - 2}}${last}` : after ? group : ""}`;
  });
  return either(`(?:${group}:){6}${last}`, ...shortened);
}

/** The grammar of RFC 3986. As in ajv-formats, one slash may lead to a host, and a reference may hold quotes. */
function uri(isReference: boolean): string {
  const char = (more: string): string => either(`[\\w.~!$&'()*+,;=${more}-]`, ESCAPE);
  const quote = isReference ? '"' : "";
  const literal = either(ipv6("(?:25[0-5]|2[0-4]\\d|[01]?\\d\\d?)"), FUTURE_ADDRESS);
  const segments = `(?:/${char(`:@${quote}`)}*)*`;
  const authority = `//?(?:${char(":")}*@)?${either(`\\[${literal}\\]`, `${char(quote)}*`)}(?::\\d*)?`;
  const optional = isReference ? "?" : "";
  const tail = `${char(`:@/?${quote}`)}*`;
  const path = either(authority, `/?${char(`:@${quote}`)}+`) + segments;
  return `(?:[a-zA-Z][a-zA-Z\\d+.-]*:)${optional}(?:${path})${optional}(?:\\?${tail})?(?:#${tail})?`;
}

/** An address on the public web. */
function url(): string {
  const letter = "a-zA-Z\\u00a1-\\uffff";
  const label = separated(`[\\d${letter}]+`, "-");
  const octet = "(?:1?\\d\\d?|2[0-4]\\d|25[0-5])";
  const publicNetwork = either(
    `(?:[1-9]|1[1-9]|[2-9]\\d|1[013458]\\d|12[0-689]|16[0-8]|1[79][013-9]|2[01]\\d|22[0-3])\\.${octet}`,
    "169\\.(?:1?\\d\\d?|2[0-4]\\d|25[0-35])",
    "172\\.(?:[04-9]?\\d|1[0-5]|3[2-9]|1\\d\\d|2[0-4]\\d|25[0-5])",
    "192\\.(?:\\d\\d?|1[0-57-9]\\d|16[0-79]|2[0-4]\\d|25[0-5])",
  );
  const address = `${publicNetwork}\\.${octet}\\.(?:[1-9]\\d?|1\\d\\d|2[0-4]\\d|25[0-4])`;
  const host = either(address, `${separated(label, "\\.")}\\.[${letter}]{2,}`);
  return `(?:[hH][tT]{2}[pP][sS]?|[fF][tT][pP])://(?:\\S+@)?${host}(?::\\d{2,5})?(?:/\\S*)?`;
}

export const ESCAPE = "%[\\da-fA-F]{2}";
export const FUTURE_ADDRESS = "[vV][\\da-fA-F]+\\.[\\w.~!$&'()*+,;=:-]+";
export const OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
const POINTER = "(?:/(?:[^~]|~[01])*)?";
const variable = (): string => `(?:\\w|${ESCAPE})+(?::[1-9]\\d{0,3}|\\*)?`;

export const isUri = /* @__PURE__ */ grammar(() => uri(false));
export const isUriReference = /* @__PURE__ */ grammar(() => uri(true));
export const isUriTemplate = /* @__PURE__ */ grammar(
  () => `${either("[^\\0- \"'<>%\\\\^`{|}]", ESCAPE, `\\{[+#./;?&=,!@|]?${separated(variable(), ",")}\\}`)}*`,
);
export const isUrl = /* @__PURE__ */ grammar(url);
export const isHostname = /* @__PURE__ */ grammar(
  () => `(?=.{1,253}\\.?$)${separated("[a-zA-Z\\d](?:[a-zA-Z\\d-]{0,61}[a-zA-Z\\d])?", "\\.")}\\.?`,
);
export const isIpv4 = /* @__PURE__ */ grammar(() => `${OCTET}(?:\\.${OCTET}){3}`);
export const isIpv6 = /* @__PURE__ */ grammar(() => ipv6(OCTET));
export const isJsonPointer = /* @__PURE__ */ grammar(() => POINTER);
export const isJsonPointerUriFragment = /* @__PURE__ */ grammar(
  () => `#(?:/${either("[\\w.!$&'()*+,;:=@/-]", ESCAPE, "~[01]")}*)?`,
);
export const isRelativeJsonPointer = /* @__PURE__ */ grammar(() => `(?:0|[1-9]\\d*)(?:#|${POINTER})`);
