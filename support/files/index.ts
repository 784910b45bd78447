// Takes paths, and reads or writes files in the way that users need: any encoding, clear errors, never half a file.
// All writing goes through here.

export {
  bytesOf,
  isFile,
  isFolder,
  normalize,
  readIfPresent,
  readLoosely,
  readText,
  stampOf,
  textOnDisk,
} from "./disk.js";
export { decode, decodeLoosely } from "./encodings.js";
export { withStaging, writeFiles } from "./staging.js";
export { packageOf, showPath } from "./paths.js";
export { printYaml } from "./yaml.js";
