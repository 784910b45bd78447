interface Parser {
  parse(expression: string): unknown;
}

let parser: Parser | undefined;

function loadParser(): Parser {
  const { Environment } = require("@marcbachmann/cel-js") as { Environment: new (options: object) => Parser };
  const limits = { maxListElements: 100_000, maxMapEntries: 100_000 };
  return new Environment({ unlistedVariablesAreDyn: true, enableOptionalTypes: true, limits });
}

const STRING_OR_COMMENT = /[rR](?:"""[^]*?"""|'{3}[^]*?'{3}|"[^"]*"|'[^']*')|("""|'{3}|"|')(?:\\[^]|[^\\])*?\1|\/\/.*/;

/** Rewrites what Kubernetes allows and the library lacks: `[?a]`, `{?a: b}`, a field in backquotes, and `.5`. */
function simplified(expression: string): string {
  const lacking = /(?<=[[{,]\s*)\?|(?<=\.\??)`[\w./ -]+`|(?<![\w)\]])\.(?=\d)/;
  return expression.replace(new RegExp(`${STRING_OR_COMMENT.source}|${lacking.source}`, "g"), (text) => {
    if (text === "?") return "";
    if (text === ".") return "0.";
    return text.startsWith("`") ? "field" : text;
  });
}

/** Why an expression is not CEL, if it is not. Only syntax is judged: types and functions are the server's to know. */
export function celFault(expression: string): string | undefined {
  parser ??= loadParser();
  try {
    parser.parse(simplified(expression));
    return undefined;
  } catch (error) {
    return (error as Error).message.split("\n")[0];
  }
}
