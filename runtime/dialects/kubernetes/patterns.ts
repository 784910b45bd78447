import { eachSchema, warn, widen, type Conversion } from "../toolkit/index.js";

const TOKEN =
  /\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|\\u[\da-fA-F]{4}|\\[upP]\{[^}]*\}|\\c[A-Za-z]|\\[^]|\[\^?\]?|[^]/g;

/** What `Lowercase<string>` and its kin give, and a wider class that Go has. */
const CASE_CLASSES: Readonly<Record<string, string>> = { "\\P{CWL}": "[^A-Z]", "\\P{CWU}": "[^a-z]" };

/** Writes in Go's syntax what it spells differently. What it lacks is left for the transformer or the server to refuse. */
export function translatePatterns(conversion: Conversion): void {
  eachSchema(conversion, (schema) => {
    if (schema.pattern === undefined) return;
    let isInClass = false;
    schema.pattern = schema.pattern.replace(TOKEN, (token) => {
      const wasInClass = isInClass;
      if (token.startsWith("[") || token === "]") isInClass = !token.endsWith("]");
      if (wasInClass) return token === "\\b" ? "\\x08" : translateEscape(token);
      if (token === "[^]") return "[\\s\\S]";
      if (token === "[]") return "[^\\s\\S]";
      if (!Object.hasOwn(CASE_CLASSES, token)) return translateEscape(token);
      widen(
        conversion,
        schema,
        "Patterns in Kubernetes lack Unicode's case properties, so only ASCII case is checked.",
      );
      return CASE_CLASSES[token]!;
    });
    if (/\\s/i.test(schema.pattern.replace(/\\\\|\[\^?(?:\\s\\S|\\S\\s)\]/g, ""))) {
      const message =
        "In Kubernetes, \\s and \\S know only tab, line feed, form feed, carriage return and space. List the characters where others matter.";
      warn(conversion, schema, message);
    }
  });
}

function translateEscape(token: string): string {
  const codePoint = (value: number): string => `\\x{${value.toString(16).toUpperCase()}}`;
  if (token.startsWith("\\u{")) return `\\x${token.slice(2)}`;
  if (/^\\u./.test(token)) return codePoint((JSON.parse(`"${token}"`) as string).codePointAt(0)!);
  if (/^\\c./.test(token)) return codePoint(token.charCodeAt(2) % 32);
  return token.replace(/^(\\[pP]\{)(?:Script|sc|General_Category|gc)=/, "$1");
}
