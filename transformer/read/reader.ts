import type { Checker, Type } from "../checker/checker.js";
import { problemModel, type Definition, type Definitions, type Model } from "../model/model.js";
import { error, type Site } from "../model/problem.js";
import { formKey, formName } from "./identity.js";
import type { Form } from "./form.js";

/** Reads the types of one program. Definitions are read when first asked for, once, and shared by all calls. */
export interface Reader {
  readonly checker: Checker;
  readonly definitions: Definitions;
  /** A reference to the definition of `types` as `form` writes them. */
  define(types: readonly Type[], form: Form, read: () => Omit<Definition, "name">): Model;
}

interface Entry {
  readonly ref: Model;
  readonly typeKey: string;
  readonly form: Form;
  readonly read: () => Omit<Definition, "name">;
  /** The entry that was being read when this one was first met. */
  readonly parent: Entry | undefined;
  definition?: Definition;
}

/** How far up to look for a type that keeps coming back in ever longer forms. */
const REPEAT_HORIZON = 32;

/** A bundler never parses a file that holds only types, so nothing else would report this. */
function broken(site: Site): Model {
  return problemModel(error("unresolved-type", "The type's file has a syntax error. Mend that first.", site));
}

export function createReader(checker: Checker): Reader {
  const entries: Entry[] = [];
  const byKey = new Map<string, Entry>();
  let current: Entry | undefined;

  /** In `interface List<T> { next: List<NonNullable<T>> }` the type stops changing, but its form never does. */
  function repeated(typeKey: string): Entry | undefined {
    const same: Entry[] = [];
    for (let entry = current, steps = 0; entry && steps < REPEAT_HORIZON; entry = entry.parent, steps++) {
      if (entry.typeKey === typeKey) same.push(entry);
    }
    return same.length >= 2 ? same[0] : undefined;
  }

  return {
    checker,
    define(types, form, read) {
      const ids =
        types.length === 1
          ? types[0]!.id
          : types
              .map(({ id }) => id)
              .sort()
              .join();
      const typeKey = form.kind === "alias" ? `${form.symbol.name} ${ids}` : `${ids}`;
      const key = `${typeKey} ${formKey(checker, form)}`;
      let entry = byKey.get(key) ?? (form.kind === "alias" && form.args.length === 0 ? undefined : repeated(typeKey));
      if (!entry) {
        entry = { ref: { kind: "ref", id: entries.length }, typeKey, form, read, parent: current };
        entries.push(entry);
        byKey.set(key, entry);
      }
      return entry.ref;
    },
    definitions(id) {
      const entry = entries[id]!;
      if (!entry.definition) {
        current = entry;
        try {
          entry.definition = { name: formName(checker, entry.form), ...entry.read() };
          const site = entry.definition.declared?.site;
          if (site && checker.hasSyntaxErrors(site.file))
            entry.definition = { ...entry.definition, body: broken(site) };
        } finally {
          current = undefined;
        }
      }
      return entry.definition;
    },
  };
}
