import type { JsonSchema } from "../runtime/core/index.js";
import type { Definitions } from "./analysis.js";
import { isEmpty, NO_NOTE, printComment, type Note } from "./comment.js";
import type { Names } from "./names.js";
import type { Parts } from "./parts.js";

/** A type expression, and the comment that belongs wherever it is used. */
export interface Typed {
  readonly code: string;
  readonly note: Note;
  /** How tightly the expression binds. */
  readonly form?: "union" | "intersection";
  /** Set if `code` is the body of an object type, which a declaration can make an interface. */
  readonly bases?: readonly string[];
  /** An object's keys, the required ones first. */
  readonly keys?: readonly string[];
}

/** Older styles are kept for the files that were written in them, since people import their names. */
export type Style = 1 | 2 | 3;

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
  readonly parts: Parts;
  readonly style: Style;
}

/** Whether a type says only what it can say exactly. A CRD's must, to become the same CRD again. */
export function isPlainStyle({ style, isStructural }: Writer): boolean {
  return style === 1 || isStructural;
}

export function declaration(writer: Writer, name: string, { code, note, bases }: Typed): string {
  const comment = printComment(note, "", writer.style > 1);
  if (bases)
    return `${comment}export interface ${name}${bases.length > 0 ? ` extends ${bases.join(", ")}` : ""} ${code}\n`;
  return `${comment}export type ${name} =${code.startsWith("\n") ? "" : " "}${code};\n`;
}

/** Gives a part of a schema a name, so that its comment has a place. Equal parts share one. */
export function named(writer: Writer, wish: string, write: (name: string) => Typed): Typed {
  const place = writer.declarations.push("") - 1;
  const opened = writer.parts.open(wish);
  const typed = write(opened);
  const { name, isNew } = writer.parts.close(opened, declaration(writer, "", typed), typed.keys ?? []);
  if (isNew) writer.declarations[place] = declaration(writer, name, typed);
  return { code: name, note: NO_NOTE };
}

/** The same for a part that people look for under this very name. */
export function namedExactly(writer: Writer, wish: string, write: () => Typed): Typed {
  const place = writer.declarations.push("") - 1;
  const typed = write();
  const text = declaration(writer, "", typed);
  const twin = writer.style === 1 ? writer.parts.close(wish, text, []) : undefined;
  const name = twin?.isNew ? twin.name : writer.names.claim(wish);
  writer.declarations[place] = declaration(
    writer,
    name,
    twin?.isNew === false ? { code: twin.name, note: NO_NOTE } : typed,
  );
  return { code: name, note: NO_NOTE };
}

const MAX_LINE = 80;

export function unionOf({ style }: Writer, members: readonly Typed[]): Omit<Typed, "note"> {
  const distinct = [
    ...new Map(members.map((member) => [printComment(member.note, "") + member.code, member])).values(),
  ];
  const comments = distinct.map(({ note }) => printComment(note, "  ", style > 1));
  // Without parentheses, a comment would reach only the first member of an inner union.
  const isEnclosed = ({ code, form, note }: Typed): boolean =>
    code.startsWith("\n") || (form === "union" && (note.tags.length > 0 || (style > 1 && !isEmpty(note))));
  if (distinct.length === 0) return { code: "never" };
  if (distinct.length === 1 && comments[0] === "") return { code: distinct[0]!.code, form: distinct[0]!.form };
  const line = distinct.map(({ code }) => code).join(" | ");
  if (comments.join("") === "" && line.length <= MAX_LINE && !line.includes("\n")) return { code: line, form: "union" };
  return {
    code: distinct
      .map((member, i) => `\n${comments[i]}  | ${indented(isEnclosed(member) ? operand(member) : member.code)}`)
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
export function member({ style }: Writer, head: string, { code, note }: Typed): string {
  return `${printComment(note, "  ", style > 1)}  ${head}:${code.startsWith("\n") ? "" : " "}${indented(code)};\n`;
}
