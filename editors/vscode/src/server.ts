import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, isAbsolute, join } from "node:path";
import * as vscode from "vscode";
import { LanguageClient, RevealOutputChannelOn, State } from "vscode-languageclient/node";
import type { FileProgress, Run, Status } from "./protocol";

/** The language server's process, and the requests and notifications that go beyond LSP. */
export class Server {
  private client?: LanguageClient;
  private restarting = Promise.resolve();
  private readonly log = vscode.window.createOutputChannel("ecls");

  readonly progress = new vscode.EventEmitter<FileProgress>();
  readonly status = new vscode.EventEmitter<Status>();
  readonly run = new vscode.EventEmitter<Run>();
  /** Fires with true when a server is up, and with false when it has gone. */
  readonly connected = new vscode.EventEmitter<boolean>();

  get running(): boolean {
    return this.client?.isRunning() ?? false;
  }

  /** Starts a server with the present settings, in place of any other. */
  restart(): Promise<void> {
    this.restarting = this.restarting.then(async () => {
      await this.stop();
      await this.start();
    });
    return this.restarting;
  }

  async stop(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // A server that does not stop in time is killed, and that is no news to the user.
    await client?.dispose().catch(() => undefined);
  }

  private async start(): Promise<void> {
    const settings = vscode.workspace.getConfiguration("ecls");
    const name = expandHome(settings.get("path", "ecls"));
    const command = findExecutable(name);
    if (!command) {
      this.reportMissing(name);
      return;
    }
    const checker = expandHome(settings.get<string>("easycryptPath", ""));
    const args = ["serve", ...(checker ? ["--easycrypt", checker] : []), ...(vscode.workspace.isTrusted ? [] : ["--static"])];
    const client = new LanguageClient("ecls", "ecls", { command, args }, {
      documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: "easycrypt" })),
      initializationOptions: serverSettings,
      outputChannel: this.log,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
    });
    client.onNotification("$/easycrypt/fileProgress", (progress: FileProgress) => this.progress.fire(progress));
    client.onNotification("$/easycrypt/status", (status: Status) => this.status.fire(status));
    client.onNotification("$/easycrypt/run", (run: Run) => this.run.fire(run));
    client.onDidChangeState(({ newState }) => {
      if (newState === State.Stopped) {
        this.status.fire({ state: "unavailable", message: "The server has stopped." });
        this.connected.fire(false);
      } else if (newState === State.Running) {
        this.status.fire({ state: vscode.workspace.isTrusted ? "idle" : "static" });
        this.connected.fire(true);
      }
    });
    this.client = client;
    // The client library reports a failure to start.
    await client.start().catch(() => undefined);
  }

  private reportMissing(name: string): void {
    const message =
      process.platform === "win32"
        ? "ecls and EasyCrypt run under WSL. Open this folder with the WSL extension."
        : `"${name}" is not an executable. Run "make install" in the ecls repository, or set ecls.path.`;
    this.status.fire({ state: "unavailable", message });
    void vscode.window.showErrorMessage(message, "Open Settings").then(async (choice) => {
      if (choice) {
        await vscode.commands.executeCommand("workbench.action.openSettings", "ecls.path");
      }
    });
  }

  async sendSettings(): Promise<void> {
    if (this.client?.isRunning()) {
      await this.client.sendNotification("workspace/didChangeConfiguration", { settings: serverSettings() });
    }
  }

  request<Result>(method: string, params: object, token?: vscode.CancellationToken): Promise<Result> {
    if (!this.client?.isRunning()) {
      return Promise.reject(new Error('The ecls server is not running. Try "EasyCrypt: Restart the Checker".'));
    }
    return token ? this.client.sendRequest(method, params, token) : this.client.sendRequest(method, params);
  }

  /** Runs a server command, named without its "easycrypt.". */
  execute<Result>(name: string, argument: object): Promise<Result> {
    return this.request("workspace/executeCommand", { command: `easycrypt.${name}`, arguments: [argument] });
  }
}

/** The cursor's place, in the forms that both requests and commands take. */
export function place(editor: vscode.TextEditor): object {
  const uri = editor.document.uri.toString();
  const { line, character } = editor.selection.active;
  return { uri, textDocument: { uri }, position: { line, character } };
}

function serverSettings(): object {
  return { easycrypt: vscode.workspace.getConfiguration().get("easycrypt") };
}

function expandHome(path: string): string {
  return path.startsWith("~/") ? join(homedir(), path.slice(2)) : path;
}

/** Looks on PATH, and where installers put programs: an editor started from the desktop has a short PATH. */
function findExecutable(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), join(homedir(), ".local/bin"), join(homedir(), "go/bin")];
  // A relative folder would let the workspace supply the program.
  const candidates = isAbsolute(name) ? [name] : folders.filter(isAbsolute).map((folder) => join(folder, name));
  return candidates.find((path) => {
    try {
      accessSync(path, constants.X_OK);
      return statSync(path).isFile();
    } catch {
      return false;
    }
  });
}
