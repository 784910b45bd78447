// What the build and `schemafor/tools` agree on: the form of compiled tools, and the vendors' rules.

export {
  TOOL_DIALECTS,
  TOOLS_FORMAT,
  type Argument,
  type Described,
  type Hints,
  type ToolDialect,
} from "./described.js";
export type { Form, ObjectForm, Outline } from "./outline.js";
export { nameFault, requestFaults } from "./vendors.js";
