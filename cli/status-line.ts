import { writeSync } from "node:fs";

/** A line on the terminal whose text one thread sets and another draws. */
export interface StatusLine {
  /** An empty text takes the line off the screen at once. */
  set(text: string): void;
  draw(suffix: string, columns: number): void;
}

const [LOCK, LENGTH, IS_DRAWN] = [0, 1, 2];
const HEADER_BYTES = 12;
const TEXT_BYTES = 500;
const ERASE = "\r\x1b[K";

export function createStatusLine(): SharedArrayBuffer {
  return new SharedArrayBuffer(HEADER_BYTES + TEXT_BYTES);
}

export function statusLineOn(memory: SharedArrayBuffer): StatusLine {
  const header = new Int32Array(memory, 0, HEADER_BYTES / Int32Array.BYTES_PER_ELEMENT);
  const bytes = Buffer.from(memory, HEADER_BYTES);

  function locked(action: () => void): void {
    while (Atomics.compareExchange(header, LOCK, 0, 1) !== 0) Atomics.wait(header, LOCK, 1);
    try {
      action();
    } catch {
      // A terminal that is busy or gone is no reason to stop the work.
    }
    Atomics.store(header, LOCK, 0);
    Atomics.notify(header, LOCK);
  }

  return {
    set: (text) =>
      locked(() => {
        header[LENGTH] = bytes.write(text);
        if (text === "" && Atomics.exchange(header, IS_DRAWN, 0)) writeSync(2, ERASE);
      }),
    draw: (suffix, columns) =>
      locked(() => {
        if (header[LENGTH] === 0) return;
        header[IS_DRAWN] = 1;
        // A line that wraps could not be erased.
        writeSync(2, ERASE + (bytes.toString("utf8", 0, header[LENGTH]) + suffix).slice(0, columns - 1));
      }),
  };
}
