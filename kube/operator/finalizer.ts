import { ApiError, type Api } from "../client/index.js";
import type { KubernetesObject } from "../resources/index.js";
import type { Action } from "./scheduler.js";

export interface FinalizerHandlers<T> {
  /** Called for a live object, and only once it holds the finalizer. */
  apply(object: T): Action | Promise<Action>;
  /** Called for an object that is being deleted, perhaps more than once. Throw or requeue to keep the finalizer. */
  cleanup(object: T): Action | Promise<Action>;
}

/** The body of a reconciler whose objects must not go before `cleanup` has succeeded. `signal` aborts its patches. */
export async function finalizer<T extends KubernetesObject>(
  api: Api<T>,
  name: string,
  object: T,
  handlers: FinalizerHandlers<T>,
  { signal }: { readonly signal?: AbortSignal } = {},
): Promise<Action> {
  const { name: objectName, uid, finalizers = [], deletionTimestamp } = object.metadata ?? {};
  if (!objectName || !uid) throw new TypeError("finalizer needs an object from the server, with its name and uid.");
  const index = finalizers.indexOf(name);

  /** Fails, and changes nothing, if another writer has changed what is at `path`, or has replaced the object. */
  async function patchIf(path: string, value: unknown, change: { op: "add"; value: string[] } | { op: "remove" }) {
    try {
      await api.holding(object).patch(
        objectName!,
        {
          json: [
            { op: "test", path: "/metadata/uid", value: uid },
            { op: "test", path, value },
            { ...change, path },
          ],
        },
        { signal },
      );
    } catch (error) {
      const isGone = error instanceof ApiError && error.code === 404;
      if (!isGone) throw error;
    }
  }

  if (!deletionTimestamp) {
    if (index >= 0) return handlers.apply(object);
    // The patch comes back through the watch, and that reconcile applies.
    const seen = finalizers.length > 0 ? finalizers : null;
    return patchIf("/metadata/finalizers", seen, { op: "add", value: [...finalizers, name] });
  }
  if (index < 0) return;
  const action = await handlers.cleanup(object);
  if (action?.requeueAfterMs !== undefined) return action;
  await patchIf(`/metadata/finalizers/${index}`, name, { op: "remove" });
}
