import type { JsonSchema } from "../runtime/core/index.js";
import type { Definitions } from "./analysis.js";
import { printComment, type Note } from "./comment.js";
import type { Names } from "./names.js";

/** A type expression, and the comment that belongs wherever it is used. */
export interface Typed {
  readonly code: string;
  readonly note: Note;
  /** How tightly the expression binds. */
  readonly form?: "union" | "intersection";
  /** Set if `code` is the body of an object type, which a declaration can make an interface. */
  readonly bases?: readonly string[];
}

/** The state of writing one file. */
export interface Writer {
  readonly root: Definitions;
  readonly names: Names;
  /** The definitions that need a whole `@schema`, because `unevaluated…` looks into them. */
  readonly verbatim: ReadonlySet<JsonSchema>;
  /** In a CRD, the branches of a junctor only constrain the structure around them. */
  isStructural: boolean;
  /** In the order of the file. A parent reserves its place before its parts are written. */
  readonly declarations: string[];
  /** The names of the types that were made for parts of schemas, by their text. */
  readonly parts: Map<string, string>;
}

export function declaration(name: string, { code, note, bases }: Typed): string {
  const comment = printComment(note, "");
  if (bases)
    return `${comment}export interface ${name}${bases.length > 0 ? ` extends ${bases.join(", ")}` : ""} ${code}\n`;
  return `${comment}export type ${name} =${code.startsWith("\n") ? "" : " "}${code};\n`;
}

/** Gives a part of a schema a name, so that its comment has a place. Equal parts share one. */
export function named(writer: Writer, wish: string, write: () => Typed, needsOwnName = false): Typed {
  const place = writer.declarations.push("") - 1;
  const typed = write();
  const text = declaration("", typed);
  let name = writer.parts.get(text);
  if (name !== undefined && needsOwnName) {
    const alias = writer.names.claim(wish);
    writer.declarations[place] = declaration(alias, { code: name, note: { tags: [] } });
    name = alias;
  } else if (name === undefined) {
    writer.parts.set(text, (name = writer.names.claim(wish)));
    writer.declarations[place] = declaration(name, typed);
  }
  return { code: name, note: { tags: [] } };
}

const MAX_LINE = 80;

export function unionOf(members: readonly Typed[]): Omit<Typed, "note"> {
  const distinct = [
    ...new Map(members.map((member) => [printComment(member.note, "") + member.code, member])).values(),
  ];
  const comments = distinct.map(({ note }) => printComment(note, "  "));
  if (distinct.length === 0) return { code: "never" };
  if (distinct.length === 1 && comments[0] === "") return { code: distinct[0]!.code, form: distinct[0]!.form };
  const line = distinct.map(({ code }) => code).join(" | ");
  if (comments.join("") === "" && line.length <= MAX_LINE && !line.includes("\n")) return { code: line, form: "union" };
  return {
    code: distinct
      .map(
        (member, i) => `\n${comments[i]}  | ${indented(member.code.startsWith("\n") ? operand(member) : member.code)}`,
      )
      .join(""),
    form: "union",
  };
}

export function operand({ code, form }: Omit<Typed, "note">): string {
  return form ? `(${code}${code.startsWith("\n") ? "\n" : ""})` : code;
}

export function indented(code: string): string {
  return code.replaceAll("\n", "\n  ");
}

/** A line of an object type. */
export function member(head: string, { code, note }: Typed): string {
  return `${printComment(note, "  ")}  ${head}:${code.startsWith("\n") ? "" : " "}${indented(code)};\n`;
}
