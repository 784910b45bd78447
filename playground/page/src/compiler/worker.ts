import type { Compiled } from "../protocol.js";
import { respondWith } from "../respond.js";
import type { State } from "../state.js";
import { compare } from "./compare.js";
import { programOf } from "./program.js";
import { toSchema } from "./to-schema.js";
import { toTypes } from "./to-types.js";

// Reading the standard library is part of loading, and must not count against the first request's time.
programOf("").getTypeChecker();

const VIEWS = { "to-schema": toSchema, "to-types": ({ source }: State) => toTypes(source), compare };
respondWith((state: State): Compiled => VIEWS[state.direction](state));
