import { inSession } from "../codec/base/index.js";
import { cloneJson } from "../core/index.js";
import type { Shape } from "../sets/index.js";
import { breaksBetween, type Finding } from "./breaks.js";
import { FOR_VERDICT, type Context } from "./budget.js";
import { confirmerOf, type Judged } from "./confirm.js";
import type { Break, Direction, Unknown } from "./types.js";

export interface Side extends Judged {
  readonly shape: Shape;
}

/** Whether the reader accepts all that the writer writes. */
export function directionOf(context: Context, writer: Side, reader: Side): Direction {
  const { logic, solver, isStrict } = context;
  const doubt = writer.document.doubt ?? reader.document.doubt;
  if (doubt) return { verdict: "unknown", breaks: [], unknowns: [{ path: "", message: doubt }] };
  const written = isStrict ? writer.shape.accepted : writer.shape.written;
  const answer = solver.find(logic.all([written, logic.not(reader.shape.accepted)]), FOR_VERDICT);
  if (answer.is === "none") {
    // If no value has only declared keys, that "yes" would say nothing.
    const isVacuous = !isStrict && writer !== reader && solver.find(written, FOR_VERDICT).is === "none";
    if (isVacuous) return directionOf({ ...context, isStrict: true }, writer, reader);
    return { verdict: "yes", breaks: [], unknowns: [] };
  }

  const findings = breaksBetween(context, writer.shape, reader.shape);
  if (!findings.some((finding) => finding.answer.is === answer.is || finding.answer.is === "found"))
    findings.push({ path: "", message: "is refused", answer });
  // The examples share most of their parts, which one session judges once.
  return inSession(() => confirmed(findings, writer, reader), undefined);
}

function confirmed(findings: readonly Finding[], writer: Side, reader: Side): Direction {
  const isConfirmed = confirmerOf(writer, reader);
  const breaks: Break[] = [];
  const unknowns: Unknown[] = [];
  for (const { path, message, answer: one } of findings) {
    if (one.is === "unknown") unknowns.push({ path, message: one.why });
    else if (one.is === "none") continue;
    else if (isConfirmed(one.value)) breaks.push({ path, message, example: cloneJson(one.value) });
    else unknowns.push({ path, message: `${message}, but the validator did not confirm the example` });
  }
  if (breaks.length === 0) return { verdict: "unknown", breaks, unknowns };
  const sizes = breaks.map(({ example }) => JSON.stringify(example).length);
  const smallest = sizes.reduce((best, size, i) => (size < sizes[best]! ? i : best), 0);
  return { verdict: "no", example: breaks[smallest]!.example, breaks, unknowns };
}
