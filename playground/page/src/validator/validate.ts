import { findNodeAtLocation, parseTree, printParseErrorCode, type Node, type ParseError } from "jsonc-parser";
import { compile, type Issue } from "../../../../runtime/ajv/index.js";
import type { EditorDiagnostic, Validation, Verdict } from "../protocol.js";
import { readingOf } from "./reading.js";

export function validate({ text, ...target }: Validation): Verdict {
  const { schema, basis } = readingOf(target);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { disallowComments: true });
  if (errors[0]) return { kind: "not-json", diagnostics: [fromSyntaxError(errors[0])], basis };
  const diagnostics = compile(schema)(JSON.parse(text)).map((issue) => fromIssue(issue, tree!));
  return { kind: diagnostics.length > 0 ? "invalid" : "valid", diagnostics, basis };
}

function fromSyntaxError({ error, offset, length }: ParseError): EditorDiagnostic {
  const message = printParseErrorCode(error).replace(/(?<=.)[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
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
