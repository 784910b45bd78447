import type { ASTNode, Environment } from "@marcbachmann/cel-js" with { "resolution-mode": "import" };

export type Expression = ASTNode;

/** Stands for a field that was written in backquotes. */
export const QUOTED_FIELD = "_quoted_";

let parser: Environment | undefined;

export function createEnvironment(): Environment {
  const library = require("#cel-js") as { Environment: typeof Environment };
  const limits = { maxListElements: 100_000, maxMapEntries: 100_000 };
  return new library.Environment({ unlistedVariablesAreDyn: true, enableOptionalTypes: true, limits });
}

export const STRING_OR_COMMENT =
  /[rR](?:"""[^]*?"""|'{3}[^]*?'{3}|"[^"]*"|'[^']*')|("""|'{3}|"|')(?:\\[^]|[^\\])*?\1|\/\/.*/;

/** Rewrites what Kubernetes allows and the library lacks: `[?a]`, `{?a: b}`, a field in backquotes, and `.5`. */
function simplified(expression: string): string {
  // After a value, `[?` is an optional index, which the library has.
  const lacking = /(?<=(?:[{,]|(?:^|\bin|[^\w)\]}'"`\s])\s*\[)\s*)\?|(?<=\.\??)`[\w./ -]+`|(?<![\w)\]])\.(?=\d)/;
  return expression.replace(new RegExp(`${STRING_OR_COMMENT.source}|${lacking.source}`, "g"), (text) => {
    if (text === "?") return "";
    if (text === ".") return "0.";
    return text.startsWith("`") ? QUOTED_FIELD : text;
  });
}

/** The syntax tree; or else, as text, why the expression is not CEL. */
export function parse(expression: string): Expression | string {
  parser ??= createEnvironment();
  try {
    return parser.parse(simplified(expression)).ast;
  } catch (error) {
    return (error as Error).message.split("\n")[0]!;
  }
}
