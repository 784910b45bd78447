import { createInterface } from "node:readline";
import { answerBun, type BunJob } from "./bun-answer.js";

createInterface({ input: process.stdin })
  .on("line", (line) => process.stdout.write(`${JSON.stringify(answerBun(JSON.parse(line) as BunJob))}\n`))
  .on("close", () => process.exit());
