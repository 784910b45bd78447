/** Large published types, each as a source that declares it as `T`. */
export const REAL_TYPES = {
  Deployment: 'import type { Deployment as T } from "kubernetes-types/apps/v1.js";',
  Program: 'import type { Program as T } from "estree";',
  TopLevelSpec: 'import type { TopLevelSpec as T } from "vega-lite";',
  WebhookEvent: 'import type { WebhookEvent as T } from "@octokit/webhooks-types";',
};
