/** An abort controller that also follows `parent`. Abort it when done, so that the parent does not hold on to it. */
export function linkedAbort(parent: AbortSignal | undefined): AbortController {
  const child = new AbortController();
  const follow = (): void => child.abort(parent?.reason);
  if (parent?.aborted) follow();
  else parent?.addEventListener("abort", follow, { once: true });
  child.signal.addEventListener("abort", () => parent?.removeEventListener("abort", follow), { once: true });
  return child;
}
