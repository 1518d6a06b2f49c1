// Bundles the editor into one module, and gathers the licence of each package in it.
import { readFileSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const target = "../../ruletrail/web/static/vendor/prosemirror";
buildSync({
  entryPoints: ["entry.js"], bundle: true, minify: true, format: "esm", target: "es2020", outfile: `${target}.js`,
  banner: { js: "/* ProseMirror, under the MIT licence: see prosemirror.LICENSE.txt. Built by tools/editor. */" },
});
const packages = Object.entries(JSON.parse(readFileSync("package.json")).dependencies);
const licences = packages
  .filter(([name]) => name !== "esbuild")
  .map(([name, version]) => `${name} ${version}\n\n${readFileSync(`node_modules/${name}/LICENSE`, "utf8").trim()}\n`);
writeFileSync(`${target}.LICENSE.txt`, licences.join("\n\n"));
