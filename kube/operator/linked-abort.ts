/** An abort controller that also follows `parent`. Abort it when done, so that the parent does not hold on to it. */
export function linkedAbort(parent: AbortSignal | undefined): AbortController {
  const child = new AbortController();
  const follow = (): void => child.abort(parent?.reason);
  if (parent?.aborted) follow();
  else parent?.addEventListener("abort", follow, { once: true });
  child.signal.addEventListener("abort", () => parent?.removeEventListener("abort", follow), { once: true });
  return child;
}

export function aborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) =>
    signal.aborted ? resolve() : signal.addEventListener("abort", () => resolve(), { once: true }),
  );
}

/** Whether an error only says that work has stopped because the signal told it to. */
export function isAbortOf(signal: AbortSignal, error: unknown): boolean {
  return signal.aborted && [error, (error as Error | undefined)?.cause].includes(signal.reason);
}
