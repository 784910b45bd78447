// Draws the progress of a run, whose own thread is busy throughout.

import { workerData } from "node:worker_threads";
import { statusLineOn } from "./status-line.js";

const QUIET_MS = 2000;
const REDRAW_MS = 250;

const { memory, start, columns } = workerData as { memory: SharedArrayBuffer; start: number; columns: number };
const line = statusLineOn(memory);

setInterval(() => {
  const elapsed = Date.now() - start;
  if (elapsed >= QUIET_MS) line.draw(` (${Math.floor(elapsed / 1000)} s)`, columns);
}, REDRAW_MS);
