export interface OwnerReference {
  apiVersion: string;
  kind: string;
  name: string;
  uid: string;
  controller?: boolean;
  blockOwnerDeletion?: boolean;
}

export interface ObjectMeta {
  name?: string;
  generateName?: string;
  namespace?: string;
  uid?: string;
  resourceVersion?: string;
  generation?: number;
  creationTimestamp?: string;
  deletionTimestamp?: string;
  deletionGracePeriodSeconds?: number;
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
  finalizers?: string[];
  ownerReferences?: OwnerReference[];
  managedFields?: object[];
}

export interface KubernetesObject {
  apiVersion?: string;
  kind?: string;
  metadata?: ObjectMeta;
}

export interface CustomObject<Spec, Status = never> extends KubernetesObject {
  apiVersion: string;
  kind: string;
  metadata: ObjectMeta;
  spec: Wire<Spec>;
  status?: Wire<Status>;
}

/** `T` as JSON holds it, with a string for a `Date` and an array for a `Set`. Plain data stays as it is. */
export type Wire<T> = [Converted<T>] extends [T] ? T : Converted<T>;

type Converted<T> = unknown extends T
  ? T
  : T extends string | number | boolean | null | undefined
    ? T
    : T extends bigint | RegExp | Uint8Array
      ? string
      : T extends { toJSON(): infer Json }
        ? Json
        : T extends ReadonlyMap<infer Key, infer Value>
          ? [Key] extends [string | number]
            ? Record<string, Converted<Value>>
            : [Converted<Key>, Converted<Value>][]
          : T extends ReadonlySet<infer Item>
            ? Converted<Item>[]
            : { [Key in keyof T]: Converted<T[Key]> };
