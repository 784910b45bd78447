import { findNodeAtLocation, parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import { compile, type Issue } from "../../../../runtime/ajv/index.js";
import { MAX_ISSUES } from "../../../../runtime/codec/base/issue.js";
import type { JsonSchema } from "../../../../runtime/core/schema-object.js";
import type { EditorDiagnostic, Validation, Verdict } from "../protocol.js";
import { readingOf } from "./reading.js";

export function validate({ text, ...target }: Validation): Verdict {
  const { schema, basis } = readingOf(target);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { disallowComments: true });
  if (errors[0]) return { kind: "not-json", diagnostics: [fromSyntaxError(errors[0], text)], basis };
  const diagnostics = validatorOf(schema)(JSON.parse(text)).map((issue) => fromIssue(issue, tree!));
  return {
    kind: diagnostics.length > 0 ? "invalid" : "valid",
    diagnostics,
    basis,
    mayHaveMore: diagnostics.length >= MAX_ISSUES,
  };
}

function validatorOf(schema: JsonSchema): (value: unknown) => Issue[] {
  try {
    return compile(schema);
  } catch (cause) {
    throw new Error(`No value can be checked, as the validator refuses this schema. ${(cause as Error).message}`, {
      cause,
    });
  }
}

function fromSyntaxError({ error, offset, length }: ParseError, text: string): EditorDiagnostic {
  const quote = /['‘’“”„`]/.exec(text.slice(offset, offset + length))?.[0];
  const code = printParseErrorCode(error);
  const message =
    code === "InvalidSymbol" && quote
      ? `JSON takes only straight double quotes. Replace ${quote} with ".`
      : code === "InvalidSymbol" && /^[\w$]+\s*:/.test(text.slice(offset, offset + length + 20))
        ? "JSON needs double quotes around a key."
        : code.replace(/(?<=.)[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return { severity: "error", message, from: offset, to: offset + length };
}

function fromIssue({ path, message }: Issue, tree: Node): EditorDiagnostic {
  // A missing key has no text, so its object stands for it.
  const node = findNodeAtLocation(tree, [...path]) ?? findNodeAtLocation(tree, path.slice(0, -1)) ?? tree;
  return {
    severity: "error",
    message: `${path.join(".") || "The value"} ${message}`,
    from: node.offset,
    to: node.offset + (node.children ? 1 : node.length),
  };
}
