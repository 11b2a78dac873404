// @ts-check
// Fills dist/ with everything but the server, which `cargo xtask package` adds.
import * as fs from "node:fs";
import * as path from "node:path";
import * as esbuild from "esbuild";
import * as grammars from "./grammars.mjs";

fs.rmSync("dist", { recursive: true, force: true });

const { metafile } = await esbuild.build({
  entryPoints: ["src/extension.ts"],
  outdir: "dist",
  bundle: true,
  minify: true,
  metafile: true,
  platform: "node",
  target: "node20",
  external: ["vscode"],
});

await esbuild.build({
  entryPoints: ["src/webview/panel.ts", "src/webview/panel.css"],
  outdir: "dist",
  bundle: true,
  minify: true,
  target: "es2022",
});

for (const [name, grammar] of Object.entries(grammars)) {
  fs.writeFileSync(`dist/${name}.tmLanguage.json`, JSON.stringify(grammar));
}

for (const file of ["examples/tour.pfun", "LICENSE-MIT", "LICENSE-APACHE"]) {
  fs.copyFileSync(path.join("../..", file), path.join("dist", path.basename(file)));
}

const bundled = new Set(Object.keys(metafile.inputs).flatMap((file) => file.match(/^.*node_modules\/[^/]+/) ?? []));
const notices = [...bundled].flatMap((folder) =>
  fs
    .readdirSync(folder)
    .filter((file) => /^licen[cs]e/i.test(file))
    .map((file) => `${path.basename(folder)}\n\n${fs.readFileSync(path.join(folder, file), "utf8")}`),
);
fs.writeFileSync("dist/BUNDLED-LICENSES.txt", notices.join("\n\n"));
