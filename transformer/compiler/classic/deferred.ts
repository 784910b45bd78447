import type * as TypeScript from "typescript";
import { memo } from "../../../support/index.js";
import type { Checker, Deferred, Ts, Type } from "../index.js";

/** A mapped or conditional type, as the compiler keeps it. */
interface Instance extends Type {
  readonly mapper?: unknown;
  readonly declaration: TypeScript.MappedTypeNode;
  readonly typeParameter: Type;
  readonly root: TypeScript.ConditionalRoot;
}

/** The parts of mapped types, and of the types that wait for their keys. */
export function classicDeferred(
  { ObjectFlags, TypeFlags }: Ts,
  checker: TypeScript.TypeChecker,
): Pick<Checker, "mapping" | "deferred" | "branches"> {
  /** No method fills in a type's parameters, except that one does it for the result of a signature. */
  function instantiate(node: TypeScript.TypeNode | undefined, { mapper }: Instance): Type {
    const target = { resolvedReturnType: node ? checker.getTypeFromTypeNode(node) : checker.getAnyType() };
    return checker.getReturnTypeOfSignature({ target, mapper } as never) as never;
  }

  return {
    mapping: memo((type) => {
      if (!((type.objectFlags ?? 0) & ObjectFlags.Mapped)) return undefined;
      // Its parameter is filled in once the members are resolved.
      checker.getPropertiesOfType(type as never);
      const mapped = type as Instance;
      const { nameType, type: value } = mapped.declaration;
      return {
        parameter: mapped.typeParameter,
        name: nameType && instantiate(nameType, mapped),
        value: instantiate(value, mapped),
      };
    }),
    deferred(type): Deferred | undefined {
      const part = (field: string): Type => (type as unknown as Record<string, Type>)[field]!;
      if (type.flags & TypeFlags.IndexedAccess)
        return { kind: "access", operands: [part("objectType"), part("indexType")] };
      if (type.flags & TypeFlags.Conditional)
        return { kind: "conditional", operands: [part("checkType"), part("extendsType")] };
      if (type.flags & TypeFlags.Index) return { kind: "keyof", operands: [part("type")] };
      return type.flags & TypeFlags.Substitution ? { kind: "narrowed", operands: [part("baseType")] } : undefined;
    },
    branches: memo((type) => {
      const { trueType, falseType } = (type as Instance).root.node;
      return [instantiate(trueType, type as Instance), instantiate(falseType, type as Instance)];
    }),
  };
}
