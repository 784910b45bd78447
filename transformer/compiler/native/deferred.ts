import type * as Native from "typescript7/sync";
import { memo } from "../../../support/index.js";
import type { Checker, Deferred, Type } from "../index.js";

/** The parts of mapped types, and of the types that wait for their keys. */
export function nativeDeferred(): Pick<Checker, "mapping" | "deferred" | "branches"> {
  return {
    mapping: memo((given: Type) => {
      const type = given as Native.Type;
      if (!type.isMappedType()) return undefined;
      return { parameter: type.getTypeParameter(), name: type.getNameType(), value: type.getTemplateType() };
    }),
    deferred: memo((given: Type): Deferred | undefined => {
      const type = given as Native.Type;
      if (type.isIndexedAccessType()) return { kind: "access", operands: [type.getObjectType(), type.getIndexType()] };
      if (type.isConditionalType())
        return { kind: "conditional", operands: [type.getCheckType(), type.getExtendsType()] };
      if (type.isIndexType()) return { kind: "keyof", operands: [type.getTarget()] };
      return type.isSubstitutionType() ? { kind: "narrowed", operands: [type.getBaseType()] } : undefined;
    }),
    branches: memo((given: Type) => {
      const type = given as Native.ConditionalType;
      return [type.getTrueType(), type.getFalseType()];
    }),
  };
}
