// Version 8 hands a stripped copy to JSON.stringify. It can still join texts as 7 did, and the faster way depends on Node.
import build from "fast-json-stringify";
import { ORDER, ROWS } from "./fast-json-stringify.js";

export const stringifyOrder = build(ORDER, { objectMechanism: "default" });
export const stringifyRows = build(ROWS, { objectMechanism: "default" });
