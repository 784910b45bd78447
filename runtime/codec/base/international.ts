import { either, ESCAPE, FUTURE_ADDRESS, grammar, ipv6, OCTET, separated } from "./grammars.js";

// The formats of 2020-12 that ajv-formats lacks.

/** The grammar of RFC 3987, which is that of a URI with the letters of every script. */
function iri(isReference: boolean): string {
  const planes = [..."123456789abcd"].map((plane) => `\\u{${plane}0000}-\\u{${plane}fffd}`).join("");
  const letters = `\\xa0-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\uffef${planes}\\u{e1000}-\\u{efffd}`;
  const privateUse = "\\ue000-\\uf8ff\\u{f0000}-\\u{ffffd}\\u{100000}-\\u{10fffd}";
  const char = (more: string): string => either(`[\\w.~!$&'()*+,;=${letters}${more}-]`, ESCAPE);
  const host = either(`\\[${either(ipv6(OCTET), FUTURE_ADDRESS)}\\]`, `${char("")}*`);
  const segments = `(?:/${char(":@")}*)*`;
  const rooted = `//(?:${char(":")}*@)?${host}(?::\\d*)?${segments}|/(?:${char(":@")}+${segments})?`;
  // With no scheme, a colon in the first segment would look like one.
  const path = (first: string): string => `${either(rooted, `${char(first)}+${segments}`)}?`;
  const head = either(`[a-zA-Z][a-zA-Z\\d+.-]*:${path(":@")}`, ...(isReference ? [path("@")] : []));
  return `${head}(?:\\?${char(`:@/?${privateUse}`)}*)?(?:#${char(":@/?")}*)?`;
}

/** A host name of IDNA2008. Its tables are large, so the letters come from the properties that RFC 5892 derives them from. */
function idnHostname(): string {
  const dots = ".\\u3002\\uff0e\\uff61";
  const within = `[^${dots}]*`;
  // What is not in its folded form, single exceptions, old Hangul, and the marks for symbols and music.
  const excluded =
    "\\p{CWKCF}\\u0640\\u07fa\\u302e\\u302f\\u3031-\\u3035\\u303b\\u1100-\\u11ff\\ua960-\\ua97f\\ud7b0-\\ud7ff\\u20d0-\\u20ff\\u{1d100}-\\u{1d24f}";
  const char = either(
    "[A-Z\\xdf\\u03c2\\u06fd\\u06fe\\u0f0b\\u3007\\u30fb-]",
    `(?![${excluded}])[\\p{L}\\p{Nd}\\p{Mn}\\p{Mc}]`,
    // Punctuation and joiners need certain neighbours. Any mark passes for a virama.
    "(?<=[lL])\\xb7(?=[lL])",
    "\\u0375(?=\\p{sc=Greek})",
    "(?<=\\p{sc=Hebrew})[\\u05f3\\u05f4]",
    "(?<=\\p{M})\\u200d",
    "(?<=[\\p{M}\\p{sc=Arabic}\\p{sc=Syriac}\\p{sc=Nko}\\p{sc=Mongolian}\\p{sc=Adlam}])\\u200c",
  );
  const faults = either(
    "[\\p{M}-]",
    `(?=[^${dots}]{2}--)${within}[^\\0-\\x7f${dots}]`,
    `(?!${within}[\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Han}])${within}\\u30fb`,
    `(?=${within}[\\u0660-\\u0669])${within}[\\u06f0-\\u06f9]`,
  );
  return separated(`(?!${faults})${char}{1,63}(?<!-)`, `[${dots}]`);
}

/** The mailbox of RFC 6531. */
function idnEmail(): string {
  const letters = "\\x80-\\ud7ff\\ue000-\\u{10ffff}";
  const atoms = separated(`[\\w!#$%&'*+/=?^\`{|}~${letters}-]+`, "\\.");
  const quoted = `"(?:[ !#-[\\]-~${letters}]|\\\\[ -~])*"`;
  const address = either(`${OCTET}(?:\\.${OCTET}){3}`, `[iI][pP][vV]6:${ipv6(OCTET)}`);
  return `${either(atoms, quoted)}@${either(idnHostname(), `\\[${address}\\]`)}`;
}

export const isIri = /* @__PURE__ */ grammar(() => iri(false));
export const isIriReference = /* @__PURE__ */ grammar(() => iri(true));
// These two look around, so they begin with their limit on length, which bounds their time.
export const isIdnHostname = /* @__PURE__ */ grammar(() => `(?=[^]{1,253}\\.?$)${idnHostname()}\\.?`);
export const isIdnEmail = /* @__PURE__ */ grammar(() => `(?=[^]{1,254}$)${idnEmail()}`);
