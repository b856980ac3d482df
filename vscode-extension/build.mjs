// Bundles the extension and its panel into dist/, with the licences of the npm packages that end up in it.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { metafile } = await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  external: ["vscode"],
  platform: "node",
  target: "node20",
  minify: true,
  keepNames: true,
  metafile: true,
});

await build({
  entryPoints: ["src/panelPage.ts"],
  outfile: "dist/panelPage.js",
  bundle: true,
  loader: { ".css": "text" },
  target: "es2022",
  minify: true,
});

function notice(folder) {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled, but has no licence file`);
  return `===== ${name} ${version} =====\n\n${readFileSync(`${folder}/${licence}`, "utf8").trim()}\n`;
}

const folders = Object.keys(metafile.inputs).flatMap(
  (input) => input.match(/^.*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? [],
);
writeFileSync("dist/NOTICES.txt", [...new Set(folders)].sort().map(notice).join("\n"));
