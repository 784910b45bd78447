import { error, isError, Refusal, tagProblem, type Model, type Problem, type Tag } from "../model/index.js";
import type { Lowering } from "./lowering.js";
import { pathOf, type TypePath } from "./type-path.js";

const MAX_PROBLEMS = 100;

export function report(lowering: Lowering, problem: Problem, at: TypePath): void {
  const { problems } = lowering;
  lowering.dependencies.isFinal = false;
  const site = problem.site ?? at.site;
  const key = `${problem.message} ${site ? `${site.file} ${site.start}` : pathOf(at)}`;
  if (problems.has(key)) return;
  if (isError(problem)) lowering.failedAt ??= lowering.size;
  const isAlike = (one: Problem): boolean => one.severity === problem.severity && !one.mayLeak === !problem.mayLeak;
  const isFull = problems.size >= MAX_PROBLEMS && [...problems.values()].some(isAlike);
  if (!isFull) problems.set(key, { ...problem, site, path: pathOf(at) });
}

export function reportAtRef(lowering: Lowering, model: Model, at: TypePath): void {
  if (model.kind === "ref") for (const problem of model.warnings ?? []) report(lowering, problem, at);
}

/** Reports a tag that does not fit, unless it was written for another type. */
export function reportTag(lowering: Lowering, code: Problem["code"], tag: Tag, message: string, at: TypePath): void {
  if (!tag.inherited) report(lowering, tagProblem(code, message, tag.site), at);
}

export function refuse(code: Problem["code"], message: string, at: TypePath): never {
  throw new Refusal({ ...error(code, message, at.site), path: pathOf(at) });
}
