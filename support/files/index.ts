// Takes paths, and reads or writes files in the way that users need: any encoding, clear errors, never half a file.
// All writing goes through here.

export {
  bytesOf,
  decode,
  decodeLoosely,
  isFile,
  isFolder,
  normalize,
  readIfPresent,
  readLoosely,
  readText,
  stampOf,
  textOnDisk,
  withStaging,
  writeFiles,
} from "./disk.js";
export { stampOfPackages } from "./packages.js";
export { packageOf, showPath } from "./paths.js";
export { printYaml } from "./yaml.js";
