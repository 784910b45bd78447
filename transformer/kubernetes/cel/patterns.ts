interface Re2 {
  compile(pattern: string): { matcher(text: string): { find(): boolean } };
}

function loadRe2(): Re2 {
  return (require("re2js") as { RE2JS: Re2 }).RE2JS;
}

/** Go knows these long names of categories, and the library only the short ones. */
const CATEGORIES = new Map(
  `Letter:L Cased_Letter:LC Uppercase_Letter:Lu Lowercase_Letter:Ll Titlecase_Letter:Lt Modifier_Letter:Lm
  Other_Letter:Lo Mark:M Combining_Mark:M Nonspacing_Mark:Mn Spacing_Mark:Mc Enclosing_Mark:Me Number:N
  Decimal_Number:Nd digit:Nd Letter_Number:Nl Other_Number:No Punctuation:P punct:P Connector_Punctuation:Pc
  Dash_Punctuation:Pd Open_Punctuation:Ps Close_Punctuation:Pe Initial_Punctuation:Pi Final_Punctuation:Pf
  Other_Punctuation:Po Symbol:S Math_Symbol:Sm Currency_Symbol:Sc Modifier_Symbol:Sk Other_Symbol:So Separator:Z
  Space_Separator:Zs Line_Separator:Zl Paragraph_Separator:Zp Other:C Control:Cc cntrl:Cc Format:Cf Surrogate:Cs
  Private_Use:Co Unassigned:Cn`
    .split(/\s+/)
    .map((pair) => pair.split(":") as [string, string]),
);

function isCategoryOrScript(name: string): boolean {
  return ["gc", "sc"].some((property) => {
    try {
      return Boolean(new RegExp(`\\p{${property}=${name}}`, "u"));
    } catch {
      return false;
    }
  });
}

/** The library follows RE2, whose Unicode classes are not quite Go's. */
function compile(pattern: string): ReturnType<Re2["compile"]> {
  let isInClass = false;
  const respelt = pattern.replace(
    /\\([pP])\{(\w+)\}|\\[^]|\[:\^?\w+:\]|[[\]]/g,
    (token, sign?: string, name?: string) => {
      if (token.length === 1) isInClass = token === "[";
      if (!name || name === "Any" || name === "Assigned") return token;
      const ascii = `[:${sign === "P" ? "^" : ""}ascii:]`;
      if (name === "ASCII") return isInClass ? ascii : `[${ascii}]`;
      if (!isCategoryOrScript(name)) throw new Error(`invalid character class range: \`${token}\``);
      return `\\${sign}{${CATEGORIES.get(name) ?? name}}`;
    },
  );
  return loadRe2().compile(respelt);
}

/** Why Go's `regexp` would not compile a pattern, if it would not. */
export function patternFault(pattern: string): string | undefined {
  try {
    compile(pattern);
    return undefined;
  } catch (error) {
    return (error as Error).message.replace(/^error parsing regexp: /, "");
  }
}

export function goPattern(pattern: string): { test(text: string): boolean } {
  const compiled = compile(pattern);
  return { test: (text) => compiled.matcher(text).find() };
}
