// Bundles the extension and its webview into out/, with the licences of all that is bundled.
import { build } from "esbuild";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const common = { absWorkingDir: import.meta.dirname, bundle: true, minify: true, outdir: "out", metafile: true };
await build({ ...common, entryPoints: ["webview/panel.ts", "webview/panel.css"] });
const { metafile } = await build({ ...common, entryPoints: ["src/extension.ts"], platform: "node", external: ["vscode"] });

const packages = new Set(Object.keys(metafile.inputs).flatMap((path) => path.match(/.*node_modules\/[^/]+/) ?? []));
const licences = ["../..", ...packages].flatMap((folder) => {
  const path = join(import.meta.dirname, folder);
  const title = folder === "../.." ? "ecls" : folder.split("/").at(-1);
  return readdirSync(path)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `${title}\n\n${readFileSync(join(path, name), "utf8")}`);
});
writeFileSync(join(import.meta.dirname, "out/LICENSE.txt"), licences.join("\n\n"));
