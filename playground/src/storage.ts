import { customResource } from "schemafor/kube";

/** Any one of the properties of `Options`, or none. */
type AtMostOne<Options> = {
  [Chosen in keyof Options]: Partial<Pick<Options, Chosen>> & { [Other in Exclude<keyof Options, Chosen>]?: never };
}[keyof Options];

interface Backends {
  local: { path: string };
  nfs: { server: string; path: string };
  s3: { bucket: string; region?: string };
  claim: { name: string };
}

/** Where data is kept. With no backend, it is kept in memory. */
export type StorageSpec = AtMostOne<Backends> & {
  /** @pattern ^\d+[MGT]i$ */
  size: string;
};

export const Storage = customResource<StorageSpec>({
  group: "stable.example.com",
  version: "v1",
  kind: "Storage",
  scope: "Cluster",
});
