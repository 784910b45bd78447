import { sample } from "../../../../runtime/testing/sample.js";
import type { Sampling, Validation } from "../protocol.js";
import { respondWith } from "../respond.js";
import { readingOf } from "./reading.js";
import { validate } from "./validate.js";

respondWith((request: Validation | Sampling) =>
  "text" in request ? validate(request) : JSON.stringify(sample(readingOf(request).schema, request), null, 2),
);
