// Runs the JavaScript driver in Node.
import { stdin } from "node:process";
import { createInterface } from "node:readline";

import * as keystile from "keystile-client";

import { app } from "./driver.js";

const answer = app(keystile, (folder) => ({ folder }));
for await (const line of createInterface({ input: stdin })) {
  console.log(await answer(line));
}
