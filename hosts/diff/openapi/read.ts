import { memberOf } from "../../../runtime/values/index.js";
import { UserError } from "../../../support/index.js";
import { placeOf, type Located, type Resolver } from "../../../typegen/documents/index.js";
import { createBundler, entriesOf, itemsOf, textOf, type Bundle } from "../base/index.js";
import { accessOf } from "./access.js";
import { bodyOf, fieldOf, responseOf } from "./messages.js";
import type { Field, Operation } from "./model.js";
import { withOwnTags } from "./own-tags.js";
import { createReader, isSet, type Reader } from "./reader.js";
import { basesOf } from "./servers.js";
import { viewWithout } from "./views.js";

export interface Api {
  /** The paths of its servers' URLs. Empty if it names none. */
  readonly bases: readonly string[];
  readonly operations: ReadonlyMap<string, Operation>;
  readonly webhooks: ReadonlyMap<string, Operation>;
  /** Gives one of its schemas whole, apart from any operation. */
  readonly bundle: Bundle;
  /** The same for samples, in which a subtype has its own tag. */
  readonly sampled: Bundle;
}

const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"];
const VARIABLE = /\{[^{}]*\}/g;

const withoutExtensions = (entries: [string, Located][]): [string, Located][] =>
  entries.filter(([key]) => !key.startsWith("x-"));

export function readApi(top: Located, resolver: Resolver): Api {
  const version = String(memberOf(top.value, "openapi") ?? memberOf(top.value, "swagger"));
  if (!/^[23](?:\.|$)/.test(version))
    throw new UserError(`${placeOf(top)}: error: OpenAPI ${version} cannot be read. Convert it to version 2 or 3.`);
  const reader = createReader(top, resolver);
  const operations = new Map<string, Operation>();
  for (const [path, item] of withoutExtensions(entriesOf(top, "paths")))
    for (const [method, operation] of operationsOf(reader, item, path, [])) {
      const key = `${method} ${path.replace(VARIABLE, "{}")}`;
      // The specification forbids two paths that differ only in their variables, but real documents have them.
      operations.set(operations.has(key) ? operation.label : key, operation);
    }
  const hooks = [...entriesOf(top, "webhooks"), ...entriesOf(top, "x-webhooks")];
  const webhooks = hooks.flatMap(([name, item]) =>
    operationsOf(reader, item, name, [top.value]).map(([, operation]) => operation),
  );
  const whole = viewWithout(undefined, top, resolver);
  return {
    bases: basesOf(top),
    operations,
    webhooks: new Map(webhooks.map((operation) => [operation.label, operation])),
    bundle: createBundler(resolver, whole),
    sampled: createBundler(resolver, withOwnTags(whole, top, resolver)),
  };
}

/** By method. `callers` holds what encloses a webhook or a callback, which may lead back to itself. */
function operationsOf(reader: Reader, item: Located, path: string, callers: readonly unknown[]): [string, Operation][] {
  const parts = reader.chain(item).reverse();
  const shared = parts.flatMap((part) => itemsOf(part, "parameters"));
  return parts
    .flatMap((part) => [
      ...entriesOf(part).filter(([key]) => METHODS.includes(key)),
      ...entriesOf(part, "additionalOperations"),
    ])
    .map(([method, at]) => [method.toUpperCase(), reader.resolved(at)] as const)
    .filter(([, at]) => !callers.includes(at.value))
    .map(([method, at]) => {
      const bases = [at, ...parts.toReversed()].map(basesOf).find((own) => own.length > 0);
      return [method, { ...operationOf(reader, at, path, shared, callers), label: `${method} ${path}`, bases }];
    });
}

function operationOf(
  reader: Reader,
  at: Located,
  path: string,
  shared: readonly Located[],
  callers: readonly unknown[],
): Omit<Operation, "label" | "bases"> {
  const variables: string[] = path.match(VARIABLE) ?? [];
  const keyOf = (parameter: Located): string => {
    const [location, name] = [textOf(parameter, "in"), textOf(parameter, "name")];
    if (location === "path" && variables.includes(`{${name}}`)) return `path #${variables.indexOf(`{${name}}`)}`;
    return location === "body" ? location : `${location} ${location === "header" ? name.toLowerCase() : name}`;
  };
  const declared = new Map(
    [...shared, ...itemsOf(at, "parameters")].map(reader.resolved).map((one) => [keyOf(one), one]),
  );
  const parameters = new Map<string, Field>();
  for (const [key, one] of declared)
    if (!/^(?:body$|formData )/.test(key))
      parameters.set(key, fieldOf(reader, one, textOf(one, "in"), textOf(one, "name"), reader.request));

  const responses = withoutExtensions(entriesOf(at, "responses")).map(
    ([status, response]) => [status.replace(/xx$/, "XX"), responseOf(reader, at, reader.resolved(response))] as const,
  );
  const callbacks = entriesOf(at, "callbacks")
    .flatMap(([, callback]) => withoutExtensions(entriesOf(reader.resolved(callback))))
    .flatMap(([url, item]) => operationsOf(reader, item, url, [...callers, at.value]));
  return {
    isDeprecated: isSet(at, "deprecated"),
    access: accessOf(reader, at, callers.length === 0),
    parameters,
    body: bodyOf(reader, at, [...declared.values()]),
    responses: new Map(responses),
    callbacks: new Map(callbacks.map(([, callback]) => [callback.label, callback])),
  };
}
