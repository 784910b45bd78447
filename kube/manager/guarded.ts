import type { KubernetesObject } from "../resources/index.js";
import type { Logger } from "./logger.js";

/**
 * Wraps a user's function that a watch calls for each object. If it throws, that is logged and `fallback` answers.
 * Otherwise one odd object would end the operator, and end it again after each restart.
 */
export function guarded<T extends KubernetesObject, Rest extends unknown[], Result>(
  logger: Logger,
  callback: string,
  call: (object: T, ...rest: Rest) => Result,
  fallback: (object: T) => Result,
): (object: T, ...rest: Rest) => Result {
  return (object, ...rest) => {
    try {
      return call(object, ...rest);
    } catch (error) {
      const { namespace, name } = object.metadata ?? {};
      logger.error("A callback failed for an object", { callback, namespace, name, error });
      return fallback(object);
    }
  };
}
