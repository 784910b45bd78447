import type { WorkerMessage } from "./protocol.js";

/** The worker's side of a runner: says that it is ready, then answers each request once. */
export function respondWith<Request, Answer>(handle: (request: Request) => Answer): void {
  const send = (message: WorkerMessage<Answer>): void => postMessage(message);
  addEventListener("message", ({ data }: MessageEvent<Request>) => {
    try {
      send({ answer: handle(data) });
    } catch (thrown) {
      send({ failure: thrown instanceof Error ? thrown.message : String(thrown) });
    }
  });
  send("ready");
}
