import { cached, memoIn } from "../../support/index.js";
import { shapeOf, type Checker, type Type } from "../compiler/index.js";
import {
  alternatives,
  constraintsIn,
  formKey,
  formName,
  formSpelling,
  isBudgetStrained,
  isExported,
  isReadAlike,
  numberOf,
  renewBudget,
  typeOfForm,
  withoutRepeats,
  type Form,
  type FormChecker,
} from "../forms/index.js";
import {
  error,
  NEVER,
  problemModel,
  withoutEmptyCycles,
  type Definition,
  type Definitions,
  type Model,
  type Site,
} from "../model/index.js";
import { withChecks, type Additions } from "./additions.js";

/** Reads the types of one program. Definitions are read when first asked for, once, and shared by all calls. */
export interface Reader extends Additions {
  readonly checker: FormChecker;
  readonly definitions: Definitions;
  /** A definition's body as it was read, for use while reading. */
  bodyOf(id: number): Model;
  /** A reference to the definition of `types` as `form` writes them. */
  define(types: readonly Type[], form: Form, read: () => Omit<Definition, "name">): Model;
  /** Whether anything that it has read may depend on the order of reading, or on what else it has read. */
  dependsOnOrder(): boolean;
}

interface Entry {
  readonly ref: Model;
  readonly types: readonly Type[];
  readonly typeKey: string;
  readonly form: Form;
  readonly read: () => Omit<Definition, "name">;
  /** The entry that was being read when this one was first met. */
  readonly parent: Entry | undefined;
  definition?: Definition;
}

/** How far up to look for a type that keeps coming back in ever longer forms. */
const REPEAT_HORIZON = 32;

const idsOf = memoIn((checker: Checker, types: readonly Type[]): string => {
  const ids = Uint32Array.from(types, ({ id }) => id).sort();
  return `#${numberOf(checker, ids.join())}`;
});

/** A compiler may make one instance of an alias twice, depending on the way to it. */
function isTwin(checker: FormChecker, other: Entry, types: readonly Type[], form: Form): boolean {
  if (types.length !== 1 || other.types.length !== 1 || form.kind !== "alias") return false;
  const [a, b] = [types[0]!, other.types[0]!];
  const keysOfType = (type: Type): string =>
    checker
      .properties(type)
      .map(({ name }) => name)
      .sort()
      .join();
  return (
    form.args.every((argument) => typeOfForm(checker, argument)) &&
    shapeOf(checker, a) === "object" &&
    checker.symbolOf(a) === checker.symbolOf(b) &&
    alternatives(checker, form).length === 1 &&
    keysOfType(a) === keysOfType(b) &&
    checker.isAssignable(a, b) &&
    checker.isAssignable(b, a)
  );
}

/** A text has only so many types that mention no type parameter. */
function mayGrow(checker: FormChecker, form: Form): boolean {
  if (form.kind === "intersection") return !withoutRepeats(checker, form).every((part) => part.closed);
  return form.kind !== "alias" || form.args.length > 0;
}

/** A bundler never parses a file that holds only types, so nothing else would report this. */
function broken(site: Site): Model {
  return problemModel(error("unresolved-type", "The type's file has a syntax error. Mend that first.", site));
}

export function createReader(checker: FormChecker, additions: Additions): Reader {
  const entries: Entry[] = [];
  const byKey = new Map<string, Entry>();
  const instances = new Map<string, Entry[]>();
  let current: Entry | undefined;

  let hasChosen = false;
  renewBudget(checker);

  /** In `interface List<T> { next: List<NonNullable<T>> }` the type stops changing, but its form never does. */
  function repeated(typeKey: string, form: Form): Entry | undefined {
    const same: Entry[] = [];
    let isInside = false;
    for (let entry = current, steps = 0; entry && steps < REPEAT_HORIZON; entry = entry.parent, steps++) {
      // Aliases in a row, as in `Id<Id<Id<string>>>`, are no recursion.
      isInside ||= entry.form.kind !== "alias";
      if (isInside && entry.typeKey === typeKey) same.push(entry);
    }
    hasChosen ||= same.length > 0;
    // Forms that differ in their tags are given longer to come round by themselves.
    const isEndless = same.length >= 2 && (same.length >= 5 || constraintsIn(checker, form).length === 0);
    return isEndless ? same[0] : undefined;
  }

  const readDefinition: Definitions = (id) => {
    const entry = entries[id]!;
    if (!entry.definition) {
      const outer = current;
      // A definition may be asked about while it is being read.
      entry.definition = { name: "", naming: "anonymous", body: NEVER };
      current = entry;
      try {
        const { form } = entry;
        const written = additions.readsSpellings
          ? { spelling: formSpelling(checker, form), isExported: isExported(checker, form) }
          : undefined;
        const definition = { name: formName(checker, form), written, ...entry.read() };
        entry.definition = withChecks(checker, additions.checks, entry, definition);
        const site = entry.definition.declared?.site;
        if (site && checker.hasSyntaxErrors(site.file)) entry.definition = { ...entry.definition, body: broken(site) };
      } catch (thrown) {
        entry.definition = undefined;
        throw thrown;
      } finally {
        current = outer;
      }
    }
    return entry.definition;
  };

  return {
    checker,
    ...additions,
    definitions: withoutEmptyCycles(readDefinition),
    bodyOf: (id) => readDefinition(id).body,
    dependsOnOrder: () => hasChosen || isBudgetStrained(checker),
    define(types, form, read) {
      const ids = types.length === 1 ? types[0]!.id : idsOf(checker, types);
      const typeKey = form.kind === "alias" ? `${form.symbol.name} ${ids}` : `${ids}`;
      // `Box` and `Box<string>` may be one type under two names.
      const written = `${formKey(checker, form)} ${additions.readsSpellings ? formSpelling(checker, form) : ""}`;
      const key = `${typeKey} ${written}`;
      const siblings = form.kind === "alias" && form.args.length > 0 ? cached(instances, written, () => []) : [];
      let entry = byKey.get(key) ?? siblings.find((other) => isTwin(checker, other, types, form));
      // The form that was met first stands for the other.
      if (entry) hasChosen ||= !isReadAlike(checker, entry.form, form);
      else if (mayGrow(checker, form)) entry = repeated(typeKey, form);
      if (!entry) {
        entry = { ref: { kind: "ref", id: entries.length }, types, typeKey, form, read, parent: current };
        entries.push(entry);
        siblings.push(entry);
        byKey.set(key, entry);
      }
      return entry.ref;
    },
  };
}
