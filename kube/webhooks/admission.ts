import { cloneJson, isRecord } from "../../runtime/core/index.js";
import type { KubernetesObject, ObjectOf, Resource } from "../resources/index.js";
import { patchBetween } from "./json-patch.js";
import { reviewing, type Webhook, type WebhookOptions } from "./review.js";

interface Details {
  readonly uid: string;
  readonly kind: { readonly group: string; readonly version: string; readonly kind: string };
  readonly name?: string;
  readonly namespace?: string;
  readonly subResource?: string;
  /** If so, your function must change nothing outside the object. */
  readonly dryRun?: boolean;
  readonly userInfo: {
    readonly username?: string;
    readonly uid?: string;
    readonly groups?: readonly string[];
    readonly extra?: Readonly<Record<string, readonly string[]>>;
  };
}

/** A mutating webhook is called before the server has held `object` against its schema. */
export type AdmissionRequest<T> = Details &
  (
    | { readonly operation: "CREATE" | "CONNECT"; readonly object: T; readonly oldObject?: undefined }
    | { readonly operation: "UPDATE"; readonly object: T; readonly oldObject: T }
    | { readonly operation: "DELETE"; readonly object?: undefined; readonly oldObject: T }
  );

/**
 * With `object`, the server stores that in place of the request's. It may be the request's own, changed. The change is
 * sent as a JSON Patch. The `code` of a denial is 403 by default.
 */
export type Verdict<T> = { readonly warnings?: readonly string[] } & (
  | { readonly allowed: true; readonly object?: T }
  | { readonly allowed: false; readonly message: string; readonly code?: number }
);

/** The objects of any of these resources. The server always sends `kind`, even where the type lets it be left out. */
export type AdmittedObject<R> = R extends Resource<infer T> ? T & { kind: NonNullable<T["kind"]> } : never;

type Admit<T, Changed = T> = (request: AdmissionRequest<T>) => Verdict<Changed> | Promise<Verdict<Changed>>;

/**
 * A validating or mutating webhook for several kinds. Narrow an object by its `kind`, or with `isKind` where its type
 * says only `string`, as a custom resource's does.
 */
export function admissionWebhook<R extends readonly Resource[]>(
  resources: readonly [...R],
  admit: Admit<AdmittedObject<R[number]>, ObjectOf<R[number]>>,
  options?: WebhookOptions,
): Webhook;
/** A validating or mutating webhook for one kind. If `admit` throws, the webhook's `failurePolicy` decides. */
export function admissionWebhook<T extends KubernetesObject>(
  resource: Resource<T>,
  admit: Admit<T>,
  options?: WebhookOptions,
): Webhook;
export function admissionWebhook<T extends KubernetesObject>(
  resources: Resource<T> | readonly Resource<T>[],
  admit: Admit<T>,
  options: WebhookOptions = {},
): Webhook {
  const own = [resources].flat().map(({ apiVersion, kind }) => `${apiVersion} ${kind}`);
  if (own.length === 0) throw new TypeError("admissionWebhook was given an empty list. Name at least one resource.");

  async function answer(request: AdmissionRequest<T>, write: (value: unknown) => string): Promise<object> {
    const { group, version, kind } = request.kind;
    const given = `${group && `${group}/`}${version} ${kind}`;
    if (!own.includes(given))
      throw new TypeError(`This webhook is for ${own.join(", ")}, and was sent ${given}. Narrow its rules.`);
    const original = cloneJson(request.object ?? undefined);
    // The server writes null for the one that is absent.
    const objects = { object: request.object ?? undefined, oldObject: request.oldObject ?? undefined };
    const verdict = await admit({ ...request, ...objects } as AdmissionRequest<T>);
    if (typeof verdict?.allowed !== "boolean")
      throw new TypeError("An admission function must return { allowed: true } or { allowed: false, message }.");

    const { allowed, warnings } = verdict;
    if (!verdict.allowed) return { allowed, warnings, status: { code: verdict.code ?? 403, message: verdict.message } };
    if (verdict.object && !original) throw new TypeError("A DELETE has no object to change. Return none.");
    const steps = verdict.object ? [...patchBetween(original, JSON.parse(JSON.stringify(verdict.object)))] : [];
    if (steps.length === 0) return { allowed, warnings };
    return { allowed, warnings, patchType: "JSONPatch", patch: Buffer.from(write(steps)).toString("base64") };
  }
  const isValid = ({ kind, operation }: Record<string, unknown>): boolean =>
    isRecord(kind) && typeof operation === "string";
  return reviewing({ kind: "AdmissionReview", maxBytes: 16 * 2 ** 20, isValid, answer }, options);
}

/** Whether `object` has the `apiVersion` and `kind` of `resource`. */
export function isKind<T extends KubernetesObject>(
  object: KubernetesObject | undefined,
  resource: Resource<T>,
): object is T {
  return object?.kind === resource.kind && object.apiVersion === resource.apiVersion;
}
