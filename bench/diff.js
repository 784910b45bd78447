// Compares the types of real releases, has Ajv check the verdicts, and asks json-schema-diff the same. ONLY=name picks a package.
import { fork } from "node:child_process";
import { once } from "node:events";
import Ajv from "ajv";
import addFormats from "ajv-formats";
import fc from "fast-check";
import { compatibility } from "../dist/cjs/runtime/diff/index.js";
import { arbitrary, sample } from "../dist/cjs/runtime/testing/index.js";
import { BENCH, NODE } from "./measure.js";
import { PACKAGES, readJson, schemaFiles, sharedTypes, titleOf } from "./releases/releases.js";

const SAMPLES = 10;
/** The peer uses up its time on many types, so it gets only so many of each package, evenly spaced. */
const PEER_TYPES = 8;
const PEER_SECONDS = Number(process.env.PEER_SECONDS ?? 5);

const DIRECTIONS = { backward: ["before", "after"], forward: ["after", "before"] };

/** Gives `accepts(type, side, value)`. Ajv reads the whole documents, and not the parts that the tools are given. */
function judgeOf(documents) {
  const ajv = new Ajv({ strict: false, inlineRefs: false, logger: false, code: { optimize: false } });
  addFormats(ajv);
  ajv.addSchema(documents[0], "before").addSchema(documents[1], "after");
  return (type, side, value) => ajv.getSchema(side + type.fragment)(value);
}

/** `sample` prefers plain values, and `arbitrary` reaches further. */
function samplesOf(schema) {
  try {
    return [sample(schema), ...fc.sample(arbitrary(schema), { seed: 1, numRuns: SAMPLES - 1 })];
  } catch (error) {
    if (error.message.startsWith("The schema has no value")) return [];
    throw error;
  }
}

/** Our verdicts on one type. Each is held against Ajv. */
function compare(type, mode, { accepts, count, contradict }) {
  const start = performance.now();
  const { backward, forward } = compatibility(type.before, type.after, { strict: mode === "strict" });
  const isSlow = performance.now() - start > PEER_SECONDS * 1000;
  const isDecided = backward.verdict !== "unknown" && forward.verdict !== "unknown";
  const kind = `${mode}: ${type.differs ? "differing" : "identical"} types`;
  count(`${kind} ${isDecided ? "decided" : "undecided"}`);
  if (isDecided && isSlow) count(`${kind} decided, but in over ${PEER_SECONDS} s`);

  let samples;
  for (const [direction, { verdict, example, breaks }] of Object.entries({ backward, forward })) {
    const [writer, reader] = DIRECTIONS[direction];
    const fail = (why, value) => contradict(`${type.name}, ${mode}, ${direction}: ${why}`, value);
    if (type.differs) count(`${kind}, verdicts of "${verdict}"`);
    if (verdict === "no") {
      const examples = [example, ...breaks.map((one) => one.example)];
      for (const value of new Map(examples.map((one) => [JSON.stringify(one), one])).values()) {
        count("examples checked");
        if (!accepts(type, writer, value)) fail("the writer refuses the example", value);
        else if (accepts(type, reader, value)) fail("the reader accepts the example", value);
      }
    } else if (verdict === "yes") {
      // The same rules give the same values.
      if (type.differs || !samples) samples = samplesOf(type[writer]);
      if (samples.length === 0) count('verdicts of "yes" where the writer has no value');
      for (const value of samples) {
        count("samples checked");
        if (!accepts(type, writer, value)) fail("the writer refuses its own sample", value);
        else if (!accepts(type, reader, value)) fail('the reader refuses a sample despite a "yes"', value);
      }
    }
  }
  return { backward: backward.verdict, forward: forward.verdict };
}

/** The time to start a process is not counted against the peer. */
function startPeer() {
  let child;
  const stop = () => {
    child?.kill("SIGKILL");
    child = undefined;
  };
  async function ask({ before, after }) {
    if (!child) await once((child = fork(`${BENCH}/releases/peer.js`, { execPath: NODE })), "message");
    const answer = await new Promise((resolve) => {
      const settle = (result) => {
        clearTimeout(timer);
        child.off("message", settle).off("exit", crash);
        resolve(result);
      };
      const crash = () => settle({ failure: "crashed", isLost: true });
      const timer = setTimeout(settle, PEER_SECONDS * 1000, { failure: "out of time", isLost: true });
      child.on("message", settle).on("exit", crash).send({ before, after });
    });
    if (answer.isLost) stop();
    return answer;
  }
  return { ask, stop };
}

/** The peer compares all values, as `strict` does. */
function holdAgainstPeer(type, ours, theirs, { accepts, count, contradict }) {
  count("peer: types asked");
  count(`peer: types ${theirs.failure ?? "answered"}`);
  if (theirs.failure) return;
  for (const [direction, [writer, reader]] of Object.entries(DIRECTIONS)) {
    const { verdict, lost } = theirs[direction];
    if (verdict === ours[direction]) count("peer: verdicts that agree");
    else if (ours[direction] === "unknown") count("peer: verdicts where we have none");
    else if (verdict === "yes") count('peer: "yes" that our example refutes');
    else {
      // It gives no example, but a schema of the values that break.
      const proof = samplesOf(lost).find((value) => accepts(type, writer, value) && !accepts(type, reader, value));
      if (proof === undefined) count('peer: "no" that no sample of its result confirms');
      else contradict(`${type.name}, strict, ${direction}: the peer's value refutes a "yes"`, proof);
    }
  }
}

function spaced(items, most) {
  const length = Math.min(most, items.length);
  return Array.from({ length }, (_, i) => items[Math.floor((i * items.length) / length)]);
}

function printCounts(title, counts) {
  console.log(`\n${title}`);
  for (const label of Object.keys(counts).sort()) console.log(`${String(counts[label]).padStart(8)}  ${label}`);
}

export default async function diff() {
  const totals = {};
  const contradictions = [];
  for (const name of process.env.ONLY?.split(",") ?? Object.keys(PACKAGES)) {
    const start = performance.now();
    const documents = schemaFiles(name).map(readJson);
    const counts = {};
    const context = {
      accepts: judgeOf(documents),
      count(label) {
        for (const tally of [counts, totals]) tally[label] = (tally[label] ?? 0) + 1;
      },
      contradict: (why, value) => contradictions.push(`${name}: ${why}: ${JSON.stringify(value).slice(0, 300)}`),
    };
    const types = sharedTypes(...documents);
    for (const type of types) compare(type, "default", context);
    const differing = types.filter(({ differs }) => differs);

    const peer = startPeer();
    try {
      for (const type of spaced(differing, PEER_TYPES))
        holdAgainstPeer(type, compare(type, "strict", context), await peer.ask(type), context);
    } finally {
      peer.stop();
    }
    const seconds = Math.round((performance.now() - start) / 1000);
    printCounts(`${titleOf(name)}: ${differing.length} of ${types.length} types differ (${seconds} s)`, counts);
  }
  printCounts("All packages", totals);
  if (contradictions.length > 0) throw new Error(`Ajv contradicts us:\n${contradictions.join("\n")}`);
}
