import type { Standalone } from "../base/index.js";

// An operation, whichever version of OpenAPI describes it. Each map's key is what pairs the old with the new.

/** By media type, in lower case. */
export type Content = ReadonlyMap<string, Standalone>;

/** A parameter, or a response's header. */
export interface Field {
  readonly label: string;
  readonly isRequired: boolean;
  readonly isDeprecated: boolean;
  /** How its value is written as text, if there is more than one way. */
  readonly style: string | undefined;
  readonly schema: Standalone;
}

export interface Body {
  readonly isRequired: boolean;
  readonly content: Content;
}

export interface Response {
  readonly headers: ReadonlyMap<string, Field>;
  readonly content: Content;
}

/** One way to be let in: all of these credentials and scopes. */
export interface Access {
  readonly label: string;
  readonly needs: readonly string[];
}

export interface Operation {
  readonly label: string;
  readonly isDeprecated: boolean;
  /** The paths of its servers' URLs, if it has others than the document's. */
  readonly bases: readonly string[] | undefined;
  readonly access: readonly Access[];
  readonly parameters: ReadonlyMap<string, Field>;
  readonly body: Body | undefined;
  readonly responses: ReadonlyMap<string, Response>;
  readonly callbacks: ReadonlyMap<string, Operation>;
}
