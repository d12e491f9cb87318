import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import type { FileProgress, Run, Status } from "./protocol";
import type { Server } from "./server";

/** Shows what the server is doing: in the gutter, and in the status bar. */
export class Progress implements vscode.Disposable {
  private readonly files = new Map<string, FileProgress>();
  private readonly searches = new Map<string, Run>();
  private status: Status = { state: "idle" };
  private readonly item = vscode.window.createStatusBarItem("ecls.status", vscode.StatusBarAlignment.Left);
  private readonly decorations;
  private readonly listeners: vscode.Disposable[];

  /** onSettled is called when the checking of a file comes to rest. */
  constructor(server: Server, root: vscode.Uri, onSettled: () => void) {
    const gutter = (icon: string) =>
      vscode.window.createTextEditorDecorationType({
        gutterIconPath: vscode.Uri.joinPath(root, "media", icon),
        gutterIconSize: "contain",
        overviewRulerColor: "#e5a00d40",
        overviewRulerLane: vscode.OverviewRulerLane.Left,
      });
    this.decorations = {
      pending: gutter("pending.svg"),
      running: gutter("running.svg"),
      checked: vscode.window.createTextEditorDecorationType({
        backgroundColor: new vscode.ThemeColor("ecls.checkedBackground"),
        rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
      }),
    };
    this.item.name = "EasyCrypt";
    this.listeners = [
      server.progress.event((progress) => {
        const { uri } = progress.textDocument;
        const changed = JSON.stringify(this.files.get(uri)) !== JSON.stringify(progress);
        this.files.set(uri, progress);
        this.draw();
        if (changed && progress.processing.length === 0) onSettled();
      }),
      server.status.event((status) => {
        this.status = status;
        this.draw();
      }),
      server.run.event((run) => {
        if (run.status === "running") this.searches.set(run.run, run);
        else this.searches.delete(run.run);
        this.draw();
      }),
      server.connected.event(() => {
        this.files.clear();
        this.searches.clear();
        this.draw();
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.files.delete(uri.toString())),
      vscode.window.onDidChangeVisibleTextEditors(() => this.draw()),
      vscode.window.onDidChangeActiveTextEditor(() => this.draw()),
    ];
  }

  dispose(): void {
    vscode.Disposable.from(this.item, ...this.listeners, ...Object.values(this.decorations)).dispose();
  }

  private draw(): void {
    const editors = vscode.window.visibleTextEditors.filter(({ document }) => document.languageId === "easycrypt");
    for (const editor of editors) {
      const progress = this.files.get(editor.document.uri.toString());
      for (const kind of ["pending", "running"] as const) {
        const parts = progress?.processing.filter((part) => part.kind === kind) ?? [];
        editor.setDecorations(this.decorations[kind], parts.map(({ range }) => toRange(range)));
      }
      editor.setDecorations(this.decorations.checked, progress?.checked ? [toRange(progress.checked)] : []);
    }
    const editor = editors.find((each) => each === vscode.window.activeTextEditor) ?? editors[0];
    if (!editor) {
      this.item.hide();
      return;
    }
    const manual = this.files.get(editor.document.uri.toString())?.mode === "manual";
    const [icon, text, command] = this.summary();
    this.item.text = `$(${icon}) ${text}${manual ? " (manual)" : ""}`;
    this.item.command = command;
    this.item.tooltip = this.status.message;
    this.item.show();
  }

  private summary(): [icon: string, text: string, command: string] {
    const [search] = this.searches.values();
    if (search) {
      return ["loading~spin", `Proving ${search.lemma}, ${Math.floor(search.seconds)} s`, "ecls.showRuns"];
    }
    switch (this.status.state) {
      case "checking":
        return ["loading~spin", "EasyCrypt", "ecls.showGoals"];
      case "static":
        return ["shield", "EasyCrypt: static only", "workbench.trust.manage"];
      case "unavailable":
        return ["warning", "EasyCrypt: unavailable", "ecls.restart"];
      case "idle":
        // Not a check mark, which would read as "all proved".
        return ["circle-large-outline", "EasyCrypt", "ecls.showGoals"];
    }
  }
}

function toRange({ start, end }: Range): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}
