import type { Options } from "../../runtime/core/index.js";
import { needsWrapper } from "../../runtime/dialects/models/index.js";
import type { Argument } from "../../runtime/tools/base/index.js";
import { lowerDocument, type Source } from "../lower/index.js";
import { error, Refusal, type Model } from "../model/index.js";
import type { Parameter } from "../read/index.js";

/** What the model writes, and how that becomes the list of arguments. */
export function inputOf(
  source: Source,
  parameters: readonly Parameter[],
  options: Options,
  label: string,
): { model: Model; list: Argument[] } {
  const data = parameters.filter((parameter) => "property" in parameter);
  const [first] = data;
  const schema =
    data.length === 1 &&
    first!.kind === "value" &&
    lowerDocument(source, { model: first!.property.model, label }, options).result;
  // An optional object with required keys stays under its name, so that it can be left out.
  const isWhole = schema && !needsWrapper(schema) && !(first!.property.optional && schema.required);
  const nameless = !isWhole && data.find(({ isNamed }) => !isNamed);
  if (nameless)
    throw new Refusal(
      error(
        "not-a-tool",
        "A destructured parameter has no name for the model to use. Give it one with @param.",
        nameless.property.site,
      ),
    );
  const list = parameters.map((parameter): Argument => {
    if (!("property" in parameter)) return parameter;
    return isWhole
      ? { kind: "whole", isOptional: parameter.property.optional }
      : { kind: parameter.kind, name: parameter.property.name };
  });
  const properties = data.map(({ property }) => property);
  return { model: isWhole ? first!.property.model : { kind: "object", properties, indexes: [] }, list };
}
