// The entry point. All knowledge of EasyCrypt is in the server: this extension starts it and shows its answers.
import * as vscode from "vscode";
import { registerCommands } from "./commands";
import { Panel } from "./panel";
import { Progress } from "./progress";
import { Runs } from "./runs";
import { Server } from "./server";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = (server = new Server());
  const panel = new Panel(started, context.extensionUri);
  context.subscriptions.push(
    panel,
    new Progress(started, context.extensionUri, () => panel.refresh()),
    vscode.window.registerTreeDataProvider("ecls.runs", new Runs(started)),
    ...registerCommands(started, panel),
    vscode.workspace.onDidGrantWorkspaceTrust(() => started.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("ecls.path") || change.affectsConfiguration("ecls.easycryptPath")) {
        await started.restart();
      } else if (change.affectsConfiguration("easycrypt")) {
        await started.sendSettings();
      }
    }),
  );
  const opening = started.connected.event((up) => {
    if (up && vscode.workspace.isTrusted) {
      opening.dispose();
      if (vscode.workspace.getConfiguration("ecls").get<boolean>("openGoals")) panel.open();
    }
  });
  await vscode.commands.executeCommand("setContext", "ecls.active", true);
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
