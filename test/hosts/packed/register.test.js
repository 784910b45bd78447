// The offline tests run these programs on Node 20, whose hooks are on a thread. From Node 22 they are synchronous.
import { suite } from "uvu";
import * as assert from "uvu/assert";
import { filesOf, outcomes, PROGRAMS } from "../node/programs.js";
import { stackProject } from "./stacks.js";

for (const compiler of ["typescript@6", "typescript@7"]) {
  const test = suite(`register on Node 22, ${compiler}`);
  for (const [name, program] of Object.entries(PROGRAMS))
    test(name, () => assert.is(...outcomes(stackProject(compiler, filesOf(program)), program)));
  test.run();
}
