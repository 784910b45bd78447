import { check, decoderFor } from "schemafor/codec";

export interface SignUp {
  /** @trim @minLength 1 @message Tell us your name. */
  name: string;
  /** @trim @lowercase @format email */
  email: string;
  /** @minLength 8 */
  password: string;
  again: string;
  born?: Date;
  topics: ("news" | "offers")[];
  /** @message Please accept the terms. */
  terms: true;
  /** @maxSize 100 kB @contentMediaType image/png, image/jpeg */
  photo?: File;
}

export interface Settings {
  /** @default "light" */
  theme: "light" | "dark";
  /** @integer @minimum 1 @default 20 */
  pageSize: number;
}

export const passwordsMatch = check<SignUp>(({ password, again }) =>
  password === again ? undefined : { path: ["again"], message: "must be the same as the password" },
);

export const signUpForm = decoderFor<SignUp>({ coerce: "form", checks: [passwordsMatch] });
