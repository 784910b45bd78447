import { cloneJson, type JsonSchema, type SchemaObject } from "../core/index.js";
import { ensureObject } from "./ensure-object.js";
import { detachedSlot, findSlot, type SchemaSlot } from "./slot.js";
import { schemasEqual } from "./equal.js";
import { assertSchema } from "./guards.js";
import { get, insert, remove } from "./access.js";
import { parsePointer, pointer } from "./pointer.js";

/** A mutable cell that holds a schema, so that a boolean one can be edited like any other. */
export class Schema {
  private readonly slot: SchemaSlot;

  private constructor(slot: SchemaSlot) {
    this.slot = slot;
  }

  /** Wraps an object or a boolean, without copying it. Throws for anything else. */
  static from(value: unknown): Schema {
    if (value instanceof Schema) return value;
    assertSchema(value, "Schema.from");
    return new Schema(detachedSlot(value));
  }

  static ref(uri: string): Schema {
    if (typeof uri !== "string") throw new TypeError('Schema.ref() needs a string, such as "#/$defs/User".');
    return Schema.from({ $ref: uri });
  }

  asBool(): boolean | undefined {
    const schema = this.toJSON();
    return typeof schema === "boolean" ? schema : undefined;
  }

  asObject(): SchemaObject | undefined {
    const schema = this.toJSON();
    return typeof schema === "boolean" ? undefined : schema;
  }

  /** Turns a boolean into the object of the same meaning, and returns the object now held. */
  ensureObject(): SchemaObject {
    const schema = this.toJSON();
    const object = ensureObject(schema);
    if (object !== schema) this.slot.write(object);
    return object;
  }

  get(key: string): unknown {
    return get(this.toJSON(), key);
  }

  /** Sets a keyword, converting a boolean first, and returns its previous value. */
  insert(key: string, value: unknown): unknown {
    return insert(this.ensureObject(), key, value instanceof Schema ? value.toJSON() : value);
  }

  remove(key: string): unknown {
    return remove(this.toJSON(), key);
  }

  pointer(path: string): unknown {
    return pointer(this.toJSON(), path);
  }

  /**
   * The subschema at a JSON pointer, as a cell whose changes write through; `undefined` if nothing is there. Throws if
   * the value there is no subschema.
   */
  at(path: string): Schema | undefined {
    if (parsePointer(path).length === 0) return this;
    const slot = findSlot(this.toJSON(), path);
    return slot && new Schema(slot);
  }

  equals(other: Schema | JsonSchema): boolean {
    return schemasEqual(this.toJSON(), Schema.from(other).toJSON());
  }

  /** A deep copy. */
  clone(): Schema {
    return Schema.from(cloneJson(this.toJSON()));
  }

  /** The schema itself, not a copy. */
  toJSON(): JsonSchema {
    return this.slot.read();
  }
}
