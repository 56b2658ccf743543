// Writes dist: ES modules with their types, the same for `require`, and one file for a script tag.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { execPath } from "node:process";

import { buildSync } from "esbuild";

rmSync("dist", { recursive: true, force: true });
execFileSync(execPath, ["node_modules/typescript/bin/tsc"], { stdio: "inherit" });

// Both bundles hold jose, whose license asks for its notice.
const notice = readFileSync("node_modules/jose/LICENSE.md", "utf8");
const bundle = { bundle: true, target: "es2022", banner: { js: `/*! Includes jose.\n\n${notice}*/` } };

buildSync({
  ...bundle,
  entryPoints: ["src/browser.ts"],
  outfile: "dist/keystile.js",
  globalName: "Keystile",
  minify: true,
});

mkdirSync("dist/cjs");
buildSync({
  ...bundle,
  entryPoints: ["src/node.ts"],
  outfile: "dist/cjs/node.js",
  platform: "node",
  external: ["undici"],
});
writeFileSync("dist/cjs/package.json", '{ "type": "commonjs" }\n');
for (const name of readdirSync("dist").filter((name) => name.endsWith(".d.ts"))) {
  copyFileSync(`dist/${name}`, `dist/cjs/${name}`);
}
