import type { Standalone } from "../base/index.js";

// An operation, whichever version of OpenAPI describes it. Each map's key is what pairs the old with the new.

/** By media type, in lower case. */
export type Content = ReadonlyMap<string, Standalone>;

/** A parameter, or a response's header. */
export interface Field {
  readonly label: string;
  readonly isRequired: boolean;
  readonly isDeprecated: boolean;
  /** It may be sent with no value, as in `?a=`, whatever its schema says. */
  readonly mayBeEmpty: boolean;
  /** Characters such as `/` and `&` are sent as they are. */
  readonly isUnescaped: boolean;
  /** How its value is written as text, if there is more than one way. */
  readonly style: string | undefined;
  readonly schema: Standalone;
}

export interface Body {
  readonly isRequired: boolean;
  /** For each field of a form. Only OpenAPI 2 can say it. */
  readonly mayBeEmpty?: ReadonlyMap<string, boolean>;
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
