interface Parser {
  parse(expression: string): unknown;
}

let parser: Parser | undefined;

function loadParser(): Parser {
  const { Environment } = require("@marcbachmann/cel-js") as { Environment: new (options: object) => Parser };
  return new Environment({ unlistedVariablesAreDyn: true, enableOptionalTypes: true });
}

/** Why an expression is not CEL, if it is not. Only syntax is judged: types and functions are the server's to know. */
export function celFault(expression: string): string | undefined {
  parser ??= loadParser();
  try {
    parser.parse(expression);
    return undefined;
  } catch (error) {
    return (error as Error).message.split("\n")[0];
  }
}
