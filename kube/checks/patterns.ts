interface Re2 {
  compile(pattern: string): { matcher(text: string): { find(): boolean } };
}

function loadRe2(): Re2 {
  return (require("re2js") as { RE2JS: Re2 }).RE2JS;
}

/** Why Go's `regexp` would not compile a pattern, if it would not. */
export function patternFault(pattern: string): string | undefined {
  const re2 = loadRe2();
  try {
    re2.compile(pattern);
    return undefined;
  } catch (error) {
    return (error as Error).message.replace(/^error parsing regexp: /, "");
  }
}

export function goPattern(pattern: string): { test(text: string): boolean } {
  const compiled = loadRe2().compile(pattern);
  return { test: (text) => compiled.matcher(text).find() };
}
