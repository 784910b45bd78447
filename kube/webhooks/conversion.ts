import { isRecord } from "../../runtime/core/index.js";
import type { KubernetesObject, Resource } from "../resources/index.js";
import { printError, reviewing, type Webhook, type WebhookOptions } from "./review.js";

/** An object in its new version. The rest of the metadata is carried over, since the server lets nothing else change. */
export type Converted<T> = Omit<T, "apiVersion" | "kind" | "metadata"> &
  StatusOf<T> & {
    /** Changes to the object's own. `undefined` removes one. */
    readonly metadata?: Partial<Record<"labels" | "annotations", Readonly<Record<string, string | undefined>>>>;
  };

/** A status that is forgotten would be erased, so it must be named even if it is optional. */
type StatusOf<T> = "status" extends keyof T
  ? [NonNullable<T["status"]>] extends [never]
    ? unknown
    : { readonly status: T["status"] }
  : unknown;

/** One direction between two versions of a kind. */
export interface Converter {
  readonly kind: string;
  readonly from: string;
  readonly to: string;
  convert(object: KubernetesObject): Promise<KubernetesObject>;
}

export function converter<From extends KubernetesObject, To extends KubernetesObject>(
  from: Resource<From>,
  to: Resource<To>,
  convert: (object: From) => Converted<NoInferred<To>> | Promise<Converted<NoInferred<To>>>,
): Converter {
  const { kind, apiVersion } = to;
  if (from.kind !== kind || from.apiVersion === apiVersion)
    throw new TypeError(
      `A converter needs two versions of one kind, not ${from.apiVersion} ${from.kind} and ${apiVersion} ${kind}.`,
    );
  return {
    kind,
    from: from.apiVersion,
    to: apiVersion,
    async convert(object) {
      const result = await convert(object as From);
      const metadata = { ...object.metadata };
      for (const map of ["labels", "annotations"] as const) {
        const changes = result.metadata?.[map];
        const entries = Object.entries({ ...metadata[map], ...changes }).filter(([, value]) => value !== undefined);
        if (changes) metadata[map] = Object.fromEntries(entries) as Record<string, string>;
      }
      return { ...result, apiVersion, kind, metadata };
    },
  };
}

/** `NoInfer`, for the compilers that lack it. */
type NoInferred<T> = [T][T extends unknown ? 0 : never];

interface ConversionRequest {
  readonly desiredAPIVersion: string;
  readonly objects: readonly KubernetesObject[];
}

/**
 * Converts by the shortest chain of converters, so each version needs only a pair with its neighbour or with a hub. An
 * integer above 2^53 keeps its digits if it is passed on unchanged. If two such integers round to the same JavaScript
 * number, the request fails.
 */
export function conversionWebhook(converters: readonly Converter[], options: WebhookOptions = {}): Webhook {
  for (const { kind, from, to } of converters) {
    if (!chainOf(converters, kind, to, from))
      throw new TypeError(`${kind} converts from ${from} to ${to}, but not back. Add a converter that does.`);
  }

  async function converted(object: KubernetesObject, apiVersion: string): Promise<KubernetesObject> {
    const chain = chainOf(converters, object.kind, object.apiVersion, apiVersion);
    if (!chain)
      throw new Error(`No converter takes ${object.kind} from ${object.apiVersion} to ${apiVersion}. Add one.`);
    let result = object;
    for (const step of chain) result = await step.convert(result);
    return result;
  }

  async function answer({ objects, desiredAPIVersion }: ConversionRequest): Promise<object> {
    try {
      const convertedObjects = await Promise.all(objects.map((object) => converted(object, desiredAPIVersion)));
      return { result: { status: "Success" }, convertedObjects };
    } catch (error) {
      (options.onError ?? printError)(error);
      return { result: { status: "Failure", message: error instanceof Error ? error.message : String(error) } };
    }
  }
  const isValid = ({ objects, desiredAPIVersion }: Record<string, unknown>): boolean =>
    typeof desiredAPIVersion === "string" && Array.isArray(objects) && objects.every(isRecord);
  return reviewing({ kind: "ConversionReview", maxBytes: 256 * 2 ** 20, isValid, answer }, options);
}

function chainOf(converters: readonly Converter[], kind: unknown, from: unknown, to: string): Converter[] | undefined {
  const chains = new Map<unknown, Converter[]>([[from, []]]);
  for (const [version, chain] of chains) {
    for (const step of converters)
      if (step.kind === kind && step.from === version && !chains.has(step.to)) chains.set(step.to, [...chain, step]);
  }
  return chains.get(to);
}
