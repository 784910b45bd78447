// A contender's process: checks the results of the module that it is given, and then times it when asked.
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { answerTimings } from "../timers.js";
import { CASES } from "./cases.js";

const contender = await import(pathToFileURL(process.argv[2]));
const { pathOf = (issue) => issue.path.join("."), needsStrippedInput = false } = contender;

/** A result that escapes must be built in full. */
const KEEP = "globalThis.kept = run(value)";
const RESULTS = {
  value: { use: KEEP, read: (value) => value },
  // A server measures a body before it sends it. That flattens a rope, which concatenation alone would put off.
  text: { use: "total += Buffer.byteLength(run(value))", read: (text) => JSON.parse(text) },
  issues: { use: KEEP, read: (issues) => issues.map(pathOf).toSorted() },
};

function accepts(run, value) {
  try {
    run(value);
    return true;
  } catch {
    return false;
  }
}

function checkedStep(run, { gives, input, stripped, expected, rejects = [] }) {
  const { use, read } = RESULTS[gives];
  const make = needsStrippedInput ? stripped : input;
  const values = Array.from({ length: 50 }, (_, i) => make(i));
  for (const [i, value] of values.entries()) {
    const result = read(run(value));
    if (!isDeepStrictEqual(result, expected(i))) throw new Error(`a wrong result: ${JSON.stringify(result)}`);
    if (!isDeepStrictEqual(value, make(i))) throw new Error("it changed its input");
  }
  const accepted = rejects.findIndex((value) => accepts(run, value));
  if (accepted >= 0) throw new Error(`it accepted the invalid value at index ${accepted}`);
  return { run, values, use };
}

const steps = {};
for (const [name, one] of Object.entries(CASES)) {
  try {
    if (contender[name]) steps[name] = checkedStep(contender[name], one);
  } catch ({ message }) {
    steps[name] = { failure: message.replace(/\s+/g, " ").slice(0, 110) };
  }
}
answerTimings(steps);
