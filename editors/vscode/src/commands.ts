import * as vscode from "vscode";
import type { Position } from "vscode-languageclient";
import { describe, type Panel, plainLines } from "./panel";
import type { QueryAnswer } from "./protocol";
import type { Entry } from "./runs";
import { place, type Server } from "./server";

/** An entry is given when the command comes from the tree of searches. */
type Action = (entry?: Partial<Entry>) => unknown;

/** It is empty for the server's default. */
function chosenAgent(): string {
  return vscode.workspace.getConfiguration("ecls").get("agent", "");
}

/** Registers the commands of the palette, as "ecls.NAME". */
export function registerCommands(server: Server, panel: Panel): vscode.Disposable[] {
  function editor(): vscode.TextEditor {
    if (!panel.editor) throw new Error("Open an EasyCrypt file first.");
    return panel.editor;
  }

  const search = (name: string) => () => {
    const agent = chosenAgent();
    return server.execute(name, { ...place(editor()), ...(agent ? { agent } : {}) });
  };

  const step = (name: string) => async () => {
    const stepped = editor();
    const { position } = await server.execute<{ position: Position }>(name, place(stepped));
    const end = new vscode.Position(position.line, position.character);
    stepped.selection = new vscode.Selection(end, end);
    stepped.revealRange(stepped.selection);
    panel.refresh();
  };

  const query = (kind: string) => async () => {
    const { document, selection } = editor();
    const subject = selection.isEmpty ? document.getWordRangeAtPosition(selection.active) : selection;
    const text = await vscode.window.showInputBox({ title: `EasyCrypt: ${kind}`, value: subject && document.getText(subject) });
    if (!text) return;
    const params = { ...place(editor()), kind, text };
    panel.showOutput(`${kind} ${text}`, async (_width, token) => {
      const { accepted, output, truncated } = await server.request<QueryAnswer>("easycrypt/query", params, token);
      const answer = (output || "Nothing was found.") + (truncated ? "\n(cut short)" : "");
      return { lines: plainLines(answer, accepted ? undefined : "error") };
    });
  };

  async function tryTactic(): Promise<void> {
    const tactic = await vscode.window.showInputBox({ title: "EasyCrypt: try a tactic", prompt: "The file is not edited." });
    if (!tactic) return;
    const params = { ...place(editor()), try: tactic };
    panel.showOutput(`try ${tactic}`, (width, token) => server.request("easycrypt/goalView", { ...params, width }, token));
  }

  async function chooseAgent(): Promise<void> {
    const agents = await server.request<{ name: string; default: boolean }[]>("easycrypt/agents", {});
    const current = chosenAgent() || agents.find((agent) => agent.default)?.name;
    const items = agents.map(({ name }) => ({ label: name, description: name === current ? "in use" : "" }));
    const choice = await vscode.window.showQuickPick(items, { title: "EasyCrypt: agent of the prove commands" });
    if (choice) {
      await vscode.workspace.getConfiguration("ecls").update("agent", choice.label, vscode.ConfigurationTarget.Global);
      void vscode.window.showInformationMessage(`Agent: ${choice.label}`);
    }
  }

  const actions: Record<string, Action> = {
    showGoals: () => panel.open(),
    prove: search("prove"),
    proveGoal: search("proveGoal"),
    proveAll: search("proveAll"),
    repair: search("repair"),
    minimize: () => server.execute("minimize", place(editor())),
    chooseAgent,
    cancel: (entry) => server.execute("cancel", { run: entry?.run?.run }),
    showRuns: (entry) => {
      const run = entry?.run?.run;
      panel.showOutput("Searches", (width, token) => server.request("easycrypt/runView", { run, width }, token), true);
    },
    try: tryTactic,
    print: query("print"),
    search: query("search"),
    locate: query("locate"),
    interrupt: () => server.execute("interrupt", {}),
    restart: async () => {
      await (server.running ? server.execute("restart", {}) : server.restart());
      panel.refresh();
    },
    next: step("next"),
    back: step("back"),
    toCursor: step("toCursor"),
    toEnd: step("toEnd"),
    toggleMode: () => server.execute("setMode", place(editor())),
  };

  return Object.entries(actions).map(([name, action]) =>
    vscode.commands.registerCommand(`ecls.${name}`, async (entry?: Partial<Entry>) => {
      try {
        await action(entry);
      } catch (error) {
        void vscode.window.showWarningMessage(describe(error));
      }
    }),
  );
}
