// Runs in the browser, and checks the form with the same rules as the server.
import { issuesByField } from "schemafor/codec";
import { signUpForm } from "./types.js";

const form = document.querySelector("form")!;
form.addEventListener("submit", (event) => {
  const { issues } = signUpForm.tryDecode(new FormData(form));
  const messages = issuesByField(issues);
  for (const output of form.querySelectorAll("output")) output.value = messages[output.name]?.join(", ") ?? "";
  if (issues) event.preventDefault();
});
