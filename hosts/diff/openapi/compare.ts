import { overlap, pairs, type Findings, type Standalone } from "../base/index.js";
import { compareAccess } from "./access.js";
import type { Content, Field, Operation, Response } from "./model.js";
import type { Api } from "./read.js";
import { compareBases } from "./servers.js";

/**
 * `backward` is an old client with the new server, and `forward` a new client with the old server. Says whether the two
 * share an operation.
 */
export function compareApis(before: Api, after: Api, findings: Findings): boolean {
  const operations = pairs(before.operations, after.operations);
  if (operations.some(([, old, now]) => !old?.bases && !now?.bases))
    compareBases(before.bases, after.bases, findings.within("servers"));
  for (const [, old, now] of operations) {
    const here = findings.within((now ?? old)!.label);
    if (old && now) {
      if (old.bases || now.bases) compareBases(old.bases ?? before.bases, now.bases ?? after.bases, here);
      compareOperations(old, now, here);
    } else alone("the operation", old, here);
  }
  compareHooks("webhook", before.webhooks, after.webhooks, findings);
  return overlap(before.operations, after.operations) || overlap(before.webhooks, after.webhooks);
}

/** Something that a caller may choose, and that only one side has. */
function alone(what: string, old: unknown, findings: Findings): void {
  const message = `${what} is ${old ? "removed" : "new"}`;
  findings.broken(old ? "backward" : "forward", message);
  findings.changed(message);
}

/** Here the server calls its client, and only one that has asked for that. */
function compareHooks(kind: string, before: Api["webhooks"], after: Api["webhooks"], findings: Findings): void {
  for (const [label, old, now] of pairs(before, after)) {
    const here = findings.within(`${kind} ${label}`);
    if (old && now) compareOperations(old, now, here.reversed());
    else if (old) alone(`the ${kind}`, old, here);
    else here.changed(`the ${kind} is new`);
  }
}

function compareOperations(before: Operation, after: Operation, findings: Findings): void {
  if (after.isDeprecated && !before.isDeprecated) findings.changed("the operation is deprecated");
  compareAccess(before.access, after.access, findings);
  compareFields(before.parameters, after.parameters, findings);

  const request = findings.within("request body");
  comparePresence(before.body, after.body, request);
  if (before.body && after.body) compareContent(before.body.content, after.body.content, request, request);
  for (const [name, old, now] of pairs(before.body?.mayBeEmpty ?? new Map(), after.body?.mayBeEmpty ?? new Map()))
    if (old !== undefined && now !== undefined) compareEmptiness(old, now, request.within(`field ${name}`));

  for (const [status] of pairs(before.responses, after.responses)) {
    const [old, now] = [responseFor(status, before), responseFor(status, after)];
    const here = findings.within(`response ${status}`);
    const message = `the status is ${before.responses.has(status) ? "removed" : "new"}`;
    if (before.responses.has(status) !== after.responses.has(status)) here.changed(message);
    if (old && now) {
      compareFields(old.headers, now.headers, here.reversed());
      compareContent(old.content, now.content, here, here.reversed());
    }
    // Any client must expect an error that it was not told of.
    else if (isSuccess(status)) here.broken(old ? "forward" : "backward", message);
  }
  compareHooks("callback", before.callbacks, after.callbacks, findings);
}

function isSuccess(status: string): boolean {
  return /^[23]/.test(status);
}

/** Beside a success of its own, an operation's `default` stands for its errors. */
function responseFor(status: string, { responses }: Operation): Response | undefined {
  const takesDefault = !isSuccess(status) || ![...responses.keys()].some(isSuccess);
  return (
    responses.get(status) ?? responses.get(`${status[0]}XX`) ?? (takesDefault ? responses.get("default") : undefined)
  );
}

type Part = { readonly isRequired: boolean } | undefined;

/** A reader passes over a part that it does not know, and misses one that it requires. */
function comparePresence(before: Part, after: Part, findings: Findings): void {
  const [was, is] = [before, after].map((part) => (part ? (part.isRequired ? "required" : "optional") : "absent"));
  if (was === is) return;
  const message = !before ? `is new and ${is}` : after ? `is now ${is}` : `is removed, and was ${was}`;
  findings.changed(message);
  if (is === "required") findings.broken("backward", message);
  if (was === "required") findings.broken("forward", message);
}

function compareEmptiness(couldBeEmpty: boolean, mayBeEmpty: boolean, findings: Findings): void {
  if (couldBeEmpty === mayBeEmpty) return;
  const message = `may ${mayBeEmpty ? "now" : "no longer"} be sent empty (allowEmptyValue)`;
  findings.changed(message);
  findings.broken(mayBeEmpty ? "forward" : "backward", message);
}

function compareFields(before: Response["headers"], after: Response["headers"], findings: Findings): void {
  for (const [key, old, now] of pairs<Field>(before, after)) {
    const here = findings.within((now ?? old)!.label);
    // A variable of the path is always sent, declared or not.
    if (!key.startsWith("path #")) comparePresence(old, now, here);
    if (!old || !now) continue;
    if (now.isDeprecated && !old.isDeprecated) here.changed("is deprecated");
    here.compare(old.schema, now.schema);
    compareEmptiness(old.mayBeEmpty, now.mayBeEmpty, here);
    if (isWrittenAlike(old.style, now.style) && old.isUnescaped === now.isUnescaped) continue;
    const message = `is written as ${writingOf(now)}, and was written as ${writingOf(old)}`;
    here.unknown("backward", message);
    here.unknown("forward", message);
  }
}

function writingOf({ style = "plain text", isUnescaped }: Field): string {
  return isUnescaped ? `${style} with allowReserved` : style;
}

/** In the usual styles, a list of one item looks like that item. */
function isWrittenAlike(a: Field["style"], b: Field["style"]): boolean {
  return a === b || (!(a && b) && /^(?:form|simple)/.test((a ?? b)!));
}

function schemaOf(mediaType: string, content: Content): Standalone | undefined {
  const plain = mediaType.replace(/;.*/, "");
  return content.get(mediaType) ?? content.get(plain) ?? content.get(plain.replace(/\/.*/, "/*")) ?? content.get("*/*");
}

/** The caller chooses the media type of both the request and the response. `values` are written by whoever sends them. */
function compareContent(before: Content, after: Content, choices: Findings, values: Findings): void {
  const distinct: [type: string, old: Standalone, now: Standalone][] = [];
  for (const [type] of pairs(before, after)) {
    const [old, now] = [schemaOf(type, before), schemaOf(type, after)];
    if (!old || !now) alone(`the media type ${type}`, old, choices);
    else if (!distinct.some(([, a, b]) => a.schema === old.schema && b.schema === now.schema))
      distinct.push([type, old, now]);
  }
  for (const [type, old, now] of distinct) (distinct.length > 1 ? values.within(type) : values).compare(old, now);
}
