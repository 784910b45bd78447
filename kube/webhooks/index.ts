// The entry point `schemafor/kube/webhooks`. Takes typed functions, and gives handlers from a `Request` to a `Response`
// that an API server can call for admission and conversion. They need no client.

export { admissionWebhook, type AdmissionRequest, type Verdict } from "./admission.js";
export { conversionWebhook, converter, type Converted, type Converter } from "./conversion.js";
export { nodeListener } from "./node.js";
export type { Webhook, WebhookOptions } from "./review.js";
export { isKind, type AdmittedObject } from "./admission.js";
export { serveWebhooks, type WebhookServer, type WebhookServerOptions } from "./server.js";
