import { customResource } from "schemafor/kube";

/** Runs an image on a schedule. */
export interface CronTabSpec {
  /**
   * Minute, hour, day, month and weekday.
   * @pattern ^(\d+|\*)(\/\d+)?( (\d+|\*)(\/\d+)?){4}$
   */
  cronSpec: string;
  /** @minLength 1 */
  image: string;
  /** @integer @minimum 1 @maximum 10 @default 1 */
  replicas?: number;
  /** @default Allow */
  concurrency?: "Allow" | "Forbid" | "Replace";
}

export interface CronTabStatus {
  /** @integer */
  replicas: number;
  selector?: string;
}

export const CronTab = customResource<CronTabSpec, CronTabStatus>({
  group: "stable.example.com",
  version: "v1",
  kind: "CronTab",
  shortNames: ["ct"],
  scale: {
    specReplicasPath: ".spec.replicas",
    statusReplicasPath: ".status.replicas",
    labelSelectorPath: ".status.selector",
  },
  printerColumns: [
    { name: "Schedule", jsonPath: ".spec.cronSpec" },
    { name: "Replicas", jsonPath: ".spec.replicas" },
    { name: "Age", jsonPath: ".metadata.creationTimestamp" },
  ],
  selectableFields: [".spec.image"],
  rules: [
    { rule: "self.spec.concurrency != 'Forbid' || self.spec.replicas == 1", message: "Forbid allows only one replica" },
  ],
});
