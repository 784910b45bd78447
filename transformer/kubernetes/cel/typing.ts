import { getOwn } from "../../../runtime/core/index.js";
import { celName } from "../../../runtime/dialects/kubernetes/index.js";
import { callFault } from "./calls.js";
import { QUOTED_FIELD, type Expression } from "./parse.js";
import { FUNCTIONS, GLOBAL_NAME, METHODS, OPERATORS, OTHER_NAMES, resultOf, WALKS } from "./signatures.js";
import { agree, BOOL, common, INT, nameOf, STRING, UNKNOWN, type Type } from "./types.js";

// The library's own checker knows neither Kubernetes' functions nor its macros, and so refuses rules that the server
// takes. This one works on the library's syntax tree.

/** What is found on the way. Each fault and doubt is a cause and a way out. */
export interface Typing {
  readonly faults: string[];
  readonly doubts: Set<string>;
  /** Whether objects, lists or maps are compared or joined, which the server does by rules of its own. */
  combinesCollections: boolean;
  /** Anywhere inside a call of `format`, a literal may hold several types. */
  readonly mayMixMembers?: boolean;
}

type Scope = ReadonlyMap<string, Type>;

const MACRO =
  /^(?:all|exists|exists_one|existsOne|map|filter|sortBy|transform(?:List|Map|MapEntry)|opt(?:Flat)?Map|bind)$/;

function textOf({ input, start, end }: Expression): string {
  return input.slice(start, end);
}

function fail({ faults }: Typing, fault: string): Type {
  faults.push(fault);
  return UNKNOWN;
}

function mismatch(typing: Typing, name: string, operands: readonly Type[]): Type {
  const kinds = operands.map(({ kind }) => kind);
  const wayOut =
    kinds.includes("double") && (kinds.includes("int") || name === "%")
      ? "A plain number is a double. Mark it with @integer, or write 1.0 for 1"
      : kinds.includes("null")
        ? "Test for a field with has(self.field)"
        : "Change the operands, or convert one";
  return fail(
    typing,
    `"${name.replace(/_$/, "")}" does not apply to ${operands.map(nameOf).join(" and ")}. ${wayOut}.`,
  );
}

function noteWalk({ doubts }: Typing, node: Expression, { lacks }: Type): void {
  if (!lacks) return;
  doubts.add(`it walks ${textOf(node)}, which has no bound, so the server may refuse it as too costly. Add @${lacks}.`);
}

export function typeOf(typing: Typing, node: Expression, scope: Scope): Type {
  const of = (inner: Expression): Type => typeOf(typing, inner, scope);
  switch (node.op) {
    case "value":
      return literalType(node.args);
    case "id":
      if (scope.has(node.args) || GLOBAL_NAME.test(node.args)) return scope.get(node.args) ?? UNKNOWN;
      return fail(typing, `there is no variable "${node.args}". Begin with self or oldSelf.`);
    case ".":
    case ".?":
      return inOptional(node, of(node.args[0]), (holder) => fieldType(typing, node.args[0], holder, node.args[1]));
    case "[]":
    case "[?]":
      return inOptional(node, of(node.args[0]), (holder) => elementType(typing, holder, of(node.args[1])));
    case "list":
      return { kind: "list", element: memberType(typing, node.args.map(of)) };
    case "map": {
      const [key, element] = [0, 1].map((side) =>
        memberType(
          typing,
          node.args.map((entry) => of(entry[side]!)),
        ),
      );
      return { kind: "map", key, element };
    }
    case "?:": {
      const [condition, yes, no] = node.args.map(of) as [Type, Type, Type];
      return agree(condition, BOOL) && agree(yes, no)
        ? common([yes, no])
        : mismatch(typing, "? :", [condition, yes, no]);
    }
    case "==":
    case "!=": {
      const [left, right] = node.args.map(of) as [Type, Type];
      noteCollections(typing, [left, right]);
      return agree(left, right) ? BOOL : mismatch(typing, node.op, [left, right]);
    }
    case "in": {
      const [item, holder] = node.args.map(of) as [Type, Type];
      noteCollections(typing, [item]);
      if (holder.kind === "list") noteWalk(typing, node.args[1], holder);
      const fits = /^(?:list|map|unknown)$/.test(holder.kind) && agree(item, holder.key ?? holder.element ?? UNKNOWN);
      return fits ? BOOL : mismatch(typing, "in", [item, holder]);
    }
    case "call":
      if (node.args[0] !== "has") return callType(typing, FUNCTIONS, node.args[0], node.args[1], scope);
      node.args[1].forEach(of);
      if (node.args[1].length === 1 && node.args[1][0]!.op.startsWith(".")) return BOOL;
      return fail(typing, "has() takes one field, as in has(self.name). For a map's key, write 'key' in self.");
    case "rcall": {
      const [name, receiver, args] = node.args;
      if (MACRO.test(name)) return macroType(typing, name, receiver, args, scope);
      const isQualified = receiver.op === "id" && !scope.has(receiver.args) && GLOBAL_NAME.test(receiver.args);
      if (!isQualified) return callType(typing, METHODS, name, [receiver, ...args], scope);
      args.forEach(of);
      return UNKNOWN;
    }
    default: {
      const operands = [node.args].flat().map(of);
      noteCollections(typing, operands);
      const isJoin = node.op === "+" && operands.every(({ kind }) => kind === "list");
      if (isJoin && agree(operands[0]!, operands[1]!)) return common(operands);
      return (isJoin ? undefined : resultOf(OPERATORS[node.op]!, operands)) ?? mismatch(typing, node.op, operands);
    }
  }
}

function noteCollections(typing: Typing, operands: readonly Type[]): void {
  typing.combinesCollections ||= operands.some(({ element, fields }) => element ?? fields);
}

function literalType(value: unknown): Type {
  if (value === null) return { kind: "null" };
  if (typeof value === "object") return { kind: value instanceof Uint8Array ? "bytes" : "uint" };
  if (typeof value === "number") return { kind: "double" };
  return typeof value === "bigint" ? INT : typeof value === "string" ? STRING : BOOL;
}

/** Once a step is optional, so are those that follow. */
function inOptional({ op }: Expression, holder: Type, step: (holder: Type) => Type): Type {
  if (holder.kind !== "optional" && !op.includes("?")) return step(holder);
  return { kind: "optional", element: step(holder.kind === "optional" ? holder.element! : holder) };
}

function fieldType(typing: Typing, from: Expression, holder: Type, name: string): Type {
  if (holder.kind === "unknown" || name === QUOTED_FIELD) return UNKNOWN;
  if (holder.kind === "map") return holder.element!;
  if (!holder.fields)
    return fail(typing, `${textOf(from)} is a ${nameOf(holder)}, which has no field "${name}". Remove it.`);
  // Since 1.31, a reserved word needs no escape.
  const field = holder.fields.get(name) ?? (name.includes("__") ? undefined : holder.fields.get(celName(name)!));
  if (field) return field;
  const names = [...holder.fields.keys()];
  const escaped = names.find((one) => one.startsWith(`${name}__`));
  const wayOut = escaped ? `Write ${escaped}` : `Rules can see: ${names.slice(0, 20).join(", ") || "none"}`;
  return fail(typing, `${textOf(from)} has no field "${name}". ${wayOut}.`);
}

function elementType(typing: Typing, holder: Type, index: Type): Type {
  if (holder.kind === "unknown") return UNKNOWN;
  return holder.element && agree(index, holder.key ?? INT) ? holder.element : mismatch(typing, "[]", [holder, index]);
}

/** The members of a literal must be of one type. An optional one may have lost its `?` on the way here. */
function memberType(typing: Typing, members: readonly Type[]): Type {
  if (members.some(({ kind }) => kind === "optional")) return UNKNOWN;
  const odd = members.find((member) => !agree(member, members[0]!));
  if (!odd) return common(members);
  if (typing.mayMixMembers) return UNKNOWN;
  return fail(typing, `a literal holds both ${nameOf(members[0]!)} and ${nameOf(odd)}. Give its members one type.`);
}

function callType(
  typing: Typing,
  known: typeof METHODS,
  name: string,
  args: readonly Expression[],
  scope: Scope,
): Type {
  const inner = name === "format" ? { ...typing, mayMixMembers: true } : typing;
  const operands = args.map((arg) => typeOf(inner, arg, scope));
  const overloads = getOwn(known, name);
  if (!overloads) {
    if (!OTHER_NAMES.has(name))
      typing.doubts.add(
        `Kubernetes 1.37 has no ${known === METHODS ? "method" : "function"} "${name}". Check its spelling.`,
      );
    return UNKNOWN;
  }
  if (WALKS.test(name) && args[0]) noteWalk(typing, args[0], operands[0]!);
  const result = resultOf(overloads, operands);
  const fault = result && callFault(name, args, operands);
  if (fault) return fail(typing, fault);
  if (!result || name !== "orValue") return result ?? mismatch(typing, name, operands);
  const choices = [operands[0]!.element ?? UNKNOWN, operands[1]!];
  return agree(choices[0]!, choices[1]!) ? common(choices) : mismatch(typing, name, operands);
}

function macroType(
  typing: Typing,
  name: string,
  receiver: Expression,
  args: readonly Expression[],
  scope: Scope,
): Type {
  const range = typeOf(typing, receiver, scope);
  const isTest = /^(?:all|exists)/.test(name);
  const count = name.startsWith("transform") || (isTest && args.length === 3) ? 2 : 1;
  const variables = args.slice(0, count).flatMap((arg) => (arg.op === "id" ? arg.args : []));
  const isLoop = !/^(?:opt|bind)/.test(name);
  if (variables.length < count || args.length === count)
    return fail(typing, `${name} needs a variable and an expression.`);
  if (isLoop && !/^(?:list|map|unknown)$/.test(range.kind)) return mismatch(typing, name, [range]);
  if (isLoop) noteWalk(typing, receiver, range);

  const element = range.element ?? UNKNOWN;
  const bound = count === 1 ? [range.key ?? element] : [range.key ?? (range.kind === "list" ? INT : UNKNOWN), element];
  const inner = new Map([...scope, ...variables.map((variable, i) => [variable, bound[i]!] as const)]);
  const bodies = args.slice(count).map((arg) => typeOf(typing, arg, inner));
  const hasCondition = isTest || name === "filter" || (isLoop && bodies.length > 1);
  if (hasCondition && !agree(bodies[0]!, BOOL))
    return fail(typing, `the condition of ${name} is a ${nameOf(bodies[0]!)}. Make it a comparison.`);
  if (isTest) return BOOL;
  if (name === "filter") return { kind: "list", element: bound[0] };
  return name === "map" || name === "transformList" ? { kind: "list", element: bodies.at(-1) } : UNKNOWN;
}
