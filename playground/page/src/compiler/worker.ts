import type { Compiled } from "../protocol.js";
import { respondWith } from "../respond.js";
import type { State } from "../state.js";
import { programOf } from "./program.js";
import { toSchema } from "./to-schema.js";
import { toTypes } from "./to-types.js";

// Reading the standard library is part of loading, and must not count against the first request's time.
programOf("").getTypeChecker();

respondWith((state: State): Compiled => (state.direction === "to-types" ? toTypes(state.source) : toSchema(state)));
