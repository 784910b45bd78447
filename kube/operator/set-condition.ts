/** An entry of `status.conditions`, as Kubernetes' `metav1.Condition`. */
export interface StatusCondition<Type extends string = string, Reason extends string = string> {
  type: Type;
  status: "True" | "False" | "Unknown";
  reason: Reason;
  message: string;
  /** @format date-time */
  lastTransitionTime: string;
  /** @integer */
  observedGeneration?: number;
}

export interface ConditionUpdate<Type extends string = string, Reason extends string = string> {
  readonly type: Type;
  readonly status: StatusCondition["status"];
  /** Why, in a word such as `VolumeFull`. */
  readonly reason: Reason;
  /** For people. The default is empty. */
  readonly message?: string;
  /** The `metadata.generation` that this is about. */
  readonly observedGeneration?: number;
  /** Used only if the status changes. The default is now. */
  readonly lastTransitionTime?: string;
}

/**
 * A copy of `conditions` in which the one of this type is added or replaced. Its `lastTransitionTime` moves only when
 * its status changes, so writing the same condition again changes nothing, and triggers no reconcile.
 */
export function setCondition<
  Type extends string,
  Reason extends string,
  Known extends { readonly type: string; readonly status: string; readonly lastTransitionTime?: string } = never,
>(
  conditions: readonly Known[] | undefined,
  update: ConditionUpdate<Type, Reason>,
): (Known | StatusCondition<Type, Reason>)[] {
  const { type, status, reason, message = "", observedGeneration } = update;
  const all = conditions ?? [];
  const previous = all.find((condition) => condition.type === type);
  const since = previous?.status === status ? previous.lastTransitionTime : undefined;
  // The server keeps whole seconds in its own kinds, and a time that came back changed would look like news.
  const lastTransitionTime = since || update.lastTransitionTime || new Date().toISOString().replace(/\.\d+/, "");
  const next = { ...previous, type, status, reason, message, lastTransitionTime, observedGeneration };
  if (observedGeneration === undefined) delete next.observedGeneration;
  return previous ? all.map((condition) => (condition === previous ? next : condition)) : [...all, next];
}
