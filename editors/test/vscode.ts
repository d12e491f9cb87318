import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { type Browser, chromium, type FrameLocator, type Page } from "playwright-core";
import type { Action, Editor, Question } from "./editor";
import { deadlineMs, type Project, required, until } from "./project";

const titles: Record<Action | Question, string> = {
  "prove-goal": "Prove the Goal at the Cursor",
  "prove-all": "Prove All Admitted Lemmas",
  repair: "Repair This Proof",
  minimize: "Minimize This smt Call",
  cancel: "Cancel Search",
  runs: "Show Search Trees and Reports",
  next: "Check the Next Sentence",
  back: "Retract the Last Sentence",
  "to-cursor": "Check up to the Cursor",
  "to-end": "Check the Whole File",
  mode: "Switch Between Continuous and Manual Checking",
  interrupt: "Interrupt the Checker",
  restart: "Restart the Checker",
  try: "Try a Tactic",
  print: "Print",
  search: "Search…",
  locate: "Locate",
};

const quietSettings = {
  "extensions.autoCheckUpdates": false,
  "files.autoSave": "off",
  "git.enabled": false,
  "remote.autoForwardPorts": false,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
  "update.mode": "none",
  "workbench.enableExperiments": false,
  "workbench.startupEditor": "none",
};

const offlineFlags = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** Installs the packaged extension into a new code-server, and starts that on loopback. */
async function serve(project: Project, settings: object, password: string): Promise<[ChildProcess, string]> {
  const data = join(project.scratch, "vscode");
  for (const [scope, values] of Object.entries({ User: quietSettings, Machine: settings })) {
    mkdirSync(join(data, scope), { recursive: true });
    writeFileSync(join(data, scope, "settings.json"), JSON.stringify(values));
  }
  const entry = join(required("ECLS_EDITOR_TOOLS"), "code-server/node_modules/code-server/out/node/entry.js");
  const args = [entry, "--config", join(data, "config.yaml"), "--user-data-dir", data, "--extensions-dir", join(data, "extensions")];
  // VSCODE_CLI keeps this environment, in place of that of a login shell.
  const env = { ...project.env, VSCODE_CLI: "1", EXTENSIONS_GALLERY: "{}", PASSWORD: password };
  execFileSync("node", [...args, "--install-extension", required("ECLS_VSIX")], { env, stdio: "pipe" });
  const server = spawn("node", [...args, "--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-update-check", "--disable-proxy"], {
    env,
    stdio: ["ignore", "pipe", "ignore"],
    detached: true,
  });
  let log = "";
  server.stdout.on("data", (chunk: Buffer) => (log += chunk.toString()));
  const listening = /HTTP server listening on (\S+)/;
  await until("code-server", () => log, (text) => listening.test(text));
  return [server, listening.exec(log)?.[1] ?? ""];
}

/** VS Code, served by code-server and shown in Chromium. */
export class VSCode implements Editor {
  private constructor(
    private readonly server: ChildProcess,
    private readonly browser: Browser,
    readonly page: Page,
    private file: string,
  ) {}

  /** Opens the project's file. The workspace is not trusted yet. */
  static async start(project: Project, settings: object = {}): Promise<VSCode> {
    const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
    const password = randomUUID();
    const [server, url] = await serve(project, settings, password);
    const browser = await chromium.launch({ executablePath, args: offlineFlags });
    const editor = new VSCode(server, browser, await browser.newPage({ viewport: { width: 1600, height: 1000 } }), project.file);
    try {
      const { page } = editor;
      page.setDefaultTimeout(deadlineMs);
      await page.request.post(`${url}login`, { form: { password }, timeout: deadlineMs });
      const payload = JSON.stringify([["openFile", `vscode-remote://${new URL(url).host}${project.file}`]]);
      await page.goto(`${url}?${new URLSearchParams({ folder: project.folder, payload }).toString()}`, { waitUntil: "commit" });
      await page.locator(".editor-instance .view-line").first().waitFor({ timeout: 2 * deadlineMs });
      return editor;
    } catch (error) {
      await editor.dispose();
      throw error;
    }
  }

  get pid(): number {
    return this.server.pid ?? 0;
  }

  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  async screen(): Promise<string> {
    const frames = this.page.frames().filter((frame) => !frame.url().includes("ExtensionHost"));
    // A frame may go away while it is read.
    const texts = frames.map((frame) => frame.evaluate(() => document.body.innerText).catch(() => ""));
    return (await Promise.all(texts)).join("\n").replaceAll("\u00a0", " ");
  }

  async trust(): Promise<void> {
    await this.command("Workspaces: Manage Workspace Trust");
    await this.page.getByRole("button", { name: /^Trust\b/ }).first().click();
    await this.page.getByText("You trust this folder").waitFor();
    await this.page.getByRole("tab", { name: "Workspace Trust" }).click({ button: "middle" });
  }

  /** Fills the open quick input, and accepts it once its first row has the text. */
  private async pick(input: string, row: string): Promise<void> {
    await this.page.locator(".quick-input-box input").fill(input);
    await this.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: row }).waitFor();
    await this.page.keyboard.press("Enter");
  }

  private async focusFile(): Promise<void> {
    await this.page.getByRole("tab", { name: basename(this.file) }).first().click();
    await this.page.locator(".editor-instance .monaco-editor.focused").waitFor();
  }

  async command(title: string): Promise<void> {
    await this.focusFile();
    await this.page.keyboard.press("F1");
    await this.pick(`>${title}`, title);
  }

  async open(path: string): Promise<void> {
    await this.command("Refresh Explorer");
    await this.page.getByRole("treeitem", { name: basename(path) }).first().dblclick();
    this.file = path;
  }

  async goTo(line: number): Promise<void> {
    await this.focusFile();
    await this.page.keyboard.press("Control+G");
    await this.pick(`:${line}:999`, `line ${line}`);
  }

  run(action: Action): Promise<void> {
    return this.command(`EasyCrypt: ${titles[action]}`);
  }

  async prove(agent: string): Promise<void> {
    await this.command("EasyCrypt: Choose the Agent");
    await this.page.locator(".quick-input-title", { hasText: "EasyCrypt: agent" }).waitFor();
    await this.pick(agent, agent);
    await this.page.getByText(`Agent: ${agent}`).first().waitFor();
    await this.command("EasyCrypt: Prove This Lemma");
  }

  async ask(action: Question, text: string): Promise<void> {
    await this.command(`EasyCrypt: ${titles[action]}`);
    await this.page.locator(".quick-input-title", { hasText: `EasyCrypt: ${action}` }).waitFor();
    await this.page.locator(".quick-input-box input").fill(text);
    await this.page.keyboard.press("Enter");
  }

  showProblems(): Promise<void> {
    return this.command("Problems: Focus on Problems View");
  }

  async fix(title: string): Promise<void> {
    await this.focusFile();
    await this.page.keyboard.press("Control+Period");
    await this.page.locator(".action-widget .monaco-list-row.focused", { hasText: title }).waitFor();
    await this.page.keyboard.press("Enter");
  }

  choose(text: string): Promise<void> {
    return this.panel.locator(".page button", { hasText: text }).first().click();
  }

  async undo(): Promise<void> {
    await this.focusFile();
    await this.page.keyboard.press("Control+Z");
  }

  async save(): Promise<void> {
    await this.focusFile();
    await this.page.keyboard.press("Control+S");
  }

  /** Leaving the page is how a window of code-server closes. */
  async quit(): Promise<void> {
    this.page.on("dialog", (dialog) => void dialog.accept());
    await this.page.goto("about:blank");
  }

  async dispose(): Promise<void> {
    await this.browser.close();
    if (this.server.pid && this.server.exitCode === null) {
      process.kill(-this.server.pid, "SIGKILL");
      await once(this.server, "exit");
    }
  }
}
