// Compares files through the functions behind `schemafor diff`, with no process.
import { join } from "node:path";
import { diff } from "../../dist/cjs/hosts/diff/index.js";
import { linkedProject } from "./cli.js";

const placeOf = ({ subject, path }) => [subject, path].filter(Boolean).join(": ");

/** Gives the report, and the places where each direction breaks, with a `?` after those that are undecided. */
export async function compareFiles(files, before, after, options) {
  const { folder } = linkedProject("typescript7", files);
  const report = await diff(join(folder, before), join(folder, after), options);
  const placesOf = ({ breaks, unknowns }) =>
    [...new Set([...breaks.map(placeOf), ...unknowns.map((one) => `${placeOf(one)}?`)])].sort();
  return { report, places: { backward: placesOf(report.backward), forward: placesOf(report.forward) } };
}

export async function placesBetween(before, after, options) {
  return (await compareFiles({ "a.json": before, "b.json": after }, "a.json", "b.json", options)).places;
}

export const failureOf = (promise) =>
  promise.then(
    () => "no error",
    ({ message }) => message,
  );

export const object = (properties, required = []) => ({ type: "object", properties, required });
export const upTo = (maximum) => ({ type: "integer", maximum });
export const NOTHING = { backward: [], forward: [] };
