import type { Outcome, WorkerMessage } from "./protocol.js";

export interface RunnerOptions<Answer> {
  readonly script: string;
  /** How long typing must pause before a request is sent. */
  readonly pauseMs: number;
  /** Counted from when the worker takes a request, so that a slow download is no timeout. */
  readonly limitMs: number;
  readonly timeoutMessage: string;
  /** Hears only of the newest request. */
  onOutcome(outcome: Outcome<Answer>): void;
}

export interface Runner<Request> {
  run(request: Request): void;
  /** Forgets every request so far. */
  cancel(): void;
}

/** Gives a worker one request at a time, and replaces a worker that does not answer. */
export function createRunner<Request, Answer>(options: RunnerOptions<Answer>): Runner<Request> {
  let worker: Worker | undefined;
  let status: "starting" | "idle" | "busy" = "starting";
  let waiting: Request | undefined;
  let isAnswerWanted = false;
  let pause: number | undefined;
  let deadline: number | undefined;

  function start(): void {
    status = "starting";
    const started = (worker = new Worker(options.script));
    started.addEventListener("message", ({ data }: MessageEvent<WorkerMessage<Answer>>) => {
      if (started !== worker) return;
      status = "idle";
      if (data !== "ready") finish(data);
      sendWaiting();
    });
    started.addEventListener("error", () => {
      if (started !== worker) return;
      // The next request tries again; starting at once would loop for as long as the server is away.
      stop();
      isAnswerWanted ||= waiting !== undefined;
      waiting = undefined;
      finish({ failure: `Could not run ${options.script}. Check that the server is running, then edit to try again.` });
    });
  }

  function stop(): void {
    worker?.terminate();
    worker = undefined;
  }

  function finish(outcome: Outcome<Answer>): void {
    clearTimeout(deadline);
    if (!isAnswerWanted) return;
    isAnswerWanted = false;
    options.onOutcome(outcome);
  }

  function sendWaiting(): void {
    if (!worker || status !== "idle" || waiting === undefined || pause !== undefined) return;
    worker.postMessage(waiting);
    waiting = undefined;
    status = "busy";
    isAnswerWanted = true;
    deadline = window.setTimeout(() => {
      stop();
      start();
      finish({ failure: options.timeoutMessage });
    }, options.limitMs);
  }

  function cancel(): void {
    clearTimeout(pause);
    waiting = pause = undefined;
    isAnswerWanted = false;
  }

  start();
  return {
    cancel,
    run(request) {
      cancel();
      if (!worker) start();
      waiting = request;
      pause = window.setTimeout(() => {
        pause = undefined;
        sendWaiting();
      }, options.pauseMs);
    },
  };
}
