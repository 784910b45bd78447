import type { Checker } from "../../compiler/index.js";
import type { ComputedForms, FormChecker } from "../index.js";
import { branchesOf } from "./conditionals.js";
import { indexedAccess } from "./indexed-access.js";
import { mappedMember } from "./mapped.js";

const COMPUTED: ComputedForms = { branchesOf, indexedAccess, mappedMember };

const copies = new WeakMap<Checker, FormChecker>();

/** Forms are kept by checker, so each checker has only one such copy. */
export function withComputed(checker: Checker): FormChecker {
  if (!copies.has(checker)) copies.set(checker, { ...checker, computed: COMPUTED });
  return copies.get(checker)!;
}
