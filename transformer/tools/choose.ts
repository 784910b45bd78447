import { didYouMean } from "../../support/index.js";
import { functionsOf, type Request } from "../calls/index.js";
import { shapeOf } from "../compiler/index.js";
import { error, Refusal, type Problem } from "../model/index.js";
import { readHead, type FunctionHead, type FunctionMember, type Reader } from "../read/index.js";

/** The functions that become tools. */
export function choose(
  { checker }: Reader,
  { type, form, label, only }: Request,
): (readonly [FunctionMember, FunctionHead])[] {
  const refuse = (code: Problem["code"], message: string): never => {
    throw new Refusal(error(code, message));
  };
  const shape = shapeOf(checker, type);
  if (shape === "generic")
    refuse(
      "type-parameter",
      `The type of ${label} is a type parameter, so its functions are not known here. ${label === "this" ? "Name the class, as in toolsFor<Hotel>(this)" : "Call toolsFor where they are, and pass the tools"}.`,
    );
  if (shape === "any" || shape === "unresolved")
    refuse("bad-call", `${label} has no type that lists its functions. Name one, as in toolsFor<Api>(…).`);
  if (shape === "union")
    refuse("bad-call", `The type of ${label} is a union. Narrow it, or name one type, as in toolsFor<Api>(…).`);
  const members = shape === "object" || shape === "intersection" ? functionsOf(checker, type, form(checker)) : [];
  const all = members
    .map((member) => [member, readHead(checker, member)] as const)
    .filter(([, head]) => !head.isIgnored);
  if (all.length === 0)
    refuse(
      "bad-call",
      `The type of ${label} has no public function that is not ignored. Give an instance, a module, or an object such as { add }.`,
    );
  if (only === undefined) return all;
  if (!Array.isArray(only) || only.length === 0)
    return refuse("bad-option", '"only" needs a list of one or more functions, such as ["find"].');
  const keys = all.map(([{ symbol }]) => symbol.name);
  for (const key of only as unknown[]) {
    if (!keys.includes(key as string))
      refuse(
        "bad-option",
        `"only" lists ${JSON.stringify(key)}, which is no public function or is ignored. ${didYouMean(String(key), keys)}`,
      );
  }
  return all.filter(([{ symbol }]) => only.includes(symbol.name));
}
