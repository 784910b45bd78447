import { tsconfig } from "../../helpers/cli.js";
import { APP, project, TS59 } from "./project.js";

const PACKAGES = [...TS59, "ts-loader", "webpack", "webpack-cli", "ts-node", "jest", "ts-jest", "@types/jest"];

/** The app in CommonJS, beside the tools that run TypeScript's classic API themselves. */
export const create = (options, files, rest) =>
  project(PACKAGES, {
    ...APP,
    "package.json": { private: true },
    "tsconfig.json": tsconfig({ module: "commonjs", noUnusedLocals: true, ...options }, rest),
    ...files,
  });
