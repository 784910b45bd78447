import { test } from "uvu";
import * as assert from "uvu/assert";
import { PLUGIN, quickConfig } from "../../helpers/cli.js";
import { project, TS6 } from "./project.js";

const PACKAGES = [...TS6, "typia@12", "@nestjs/swagger@12", "@nestjs/common@12", "@nestjs/core@12"];

const FILES = {
  // Nest's command line calls a plugin in this way.
  "swagger.cjs": `const { before } = require("@nestjs/swagger/plugin");
    module.exports = (program) => before({ introspectComments: true }, program);`,
  "src/user.dto.ts": `import { schemaFor } from "schemafor";
    export class UserDto {
      /** The name. */ name!: string;
      /** What it takes. */ takes?: object = schemaFor<string>();
      age?: number;
    }`,
  "src/users.controller.ts": `import { Controller, Get } from "@nestjs/common";
    import { ApiBody } from "@nestjs/swagger";
    import { schemaFor } from "schemafor";
    import { codecFor } from "schemafor/codec";
    import typia from "typia";
    import { UserDto } from "./user.dto.js";
    @Controller()
    export class Users {
      /** Lists them. */
      @Get() @ApiBody({ schema: schemaFor<number>() as object })
      list(): UserDto[] { codecFor<Date>(); return []; }
      /** Finds one. */
      @Get("one")
      one(): UserDto { return new UserDto(); }
      checks() {
        return [typia.is<{ type: "string" }>(schemaFor<string>()), typia.is<string>(schemaFor<string>()), typia.is<1>(1)];
      }
    }`,
  "src/main.ts": `import { UserDto } from "./user.dto.js";
    import { Users } from "./users.controller.js";
    const routes = [Users.prototype.list, Users.prototype.one].map((route) => ({
      summary: Reflect.getMetadata("swagger/apiOperation", route)?.summary,
      isArray: Reflect.getMetadata("swagger/apiResponse", route)?.[200].isArray,
      body: Reflect.getMetadata("swagger/apiParameters", route)?.[0].schema.type,
    }));
    const model = (UserDto as any)._OPENAPI_METADATA_FACTORY();
    console.log(JSON.stringify({ routes, model, takes: new UserDto().takes, checks: new Users().checks() }));`,
};

const STRING = { $schema: "https://json-schema.org/draft/2020-12/schema", type: "string" };
const [SWAGGER, TYPIA] = [{ transform: "./swagger.cjs" }, { transform: "typia/lib/transform" }];

for (const [order, plugins] of Object.entries({ before: [PLUGIN, TYPIA, SWAGGER], after: [TYPIA, SWAGGER, PLUGIN] })) {
  test(`${order} typia and Nest's Swagger plugin, all three do their work`, () => {
    const config = quickConfig({ plugins, experimentalDecorators: true, useDefineForClassFields: false });
    const folder = project(PACKAGES, { ...FILES, "tsconfig.json": config });
    folder.run("tspc");
    const { routes, model, takes, checks } = JSON.parse(folder.run("node", "out/main.js"));
    assert.equal(routes, [
      { summary: "Lists them.", isArray: true, body: "number" },
      { summary: "Finds one.", isArray: false },
    ]);
    assert.equal(
      Object.entries(model).map(([name, { required, description }]) => [name, required, description]),
      [
        ["name", true, "The name."],
        ["takes", false, "What it takes."],
        ["age", false, undefined],
      ],
    );
    assert.equal([takes, checks], [STRING, [true, false, true]]);
  });
}

test.run();
