import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient";
import type { FromWebview, ToWebview } from "./messages";
import type { Line, Page } from "./protocol";
import { place, type Server } from "./server";

const settleMs = 30; // for the cursor to come to rest
const patienceMs = 150; // before an answer counts as late; less would flicker

/** Fetches the lower part of the panel, laid out for a width. */
type OutputSource = (width: number, token: vscode.CancellationToken) => Promise<Page>;

/** The webview with the goals at the cursor, and below them the answer to the last question. */
export class Panel implements vscode.Disposable {
  private view?: vscode.WebviewPanel;
  /** In characters. It is unknown until the webview has loaded. */
  private width?: number;
  private timer?: NodeJS.Timeout;
  private goalsRequest?: vscode.CancellationTokenSource;
  private outputRequest?: vscode.CancellationTokenSource;
  private output?: { title: string; source: OutputSource; followsRuns: boolean };
  private followed?: vscode.TextEditor;
  private readonly listeners: vscode.Disposable[];

  constructor(
    private readonly server: Server,
    private readonly root: vscode.Uri,
  ) {
    this.follow(vscode.window.activeTextEditor);
    this.listeners = [
      vscode.window.onDidChangeActiveTextEditor((editor) => this.follow(editor)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document === this.followed?.document) this.refresh();
      }),
      server.connected.event(() => this.refresh()),
      server.run.event(() => {
        if (this.output?.followsRuns) void this.askForOutput();
      }),
    ];
  }

  /** The EasyCrypt editor that was used last. It stays so while the panel has the focus. */
  get editor(): vscode.TextEditor | undefined {
    return this.followed?.document.isClosed ? undefined : this.followed;
  }

  open(): void {
    if (this.view) {
      const wouldCover = this.view.viewColumn === this.editor?.viewColumn;
      this.view.reveal(wouldCover ? vscode.ViewColumn.Beside : undefined, true);
      return;
    }
    const assets = vscode.Uri.joinPath(this.root, "out");
    const view = vscode.window.createWebviewPanel(
      "ecls.goals",
      "EasyCrypt Goals",
      { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true },
      { enableScripts: true, enableFindWidget: true, localResourceRoots: [] },
    );
    view.webview.html = skeleton(assets);
    view.webview.onDidReceiveMessage((message: FromWebview) => this.receive(message));
    view.onDidDispose(() => {
      this.view = this.width = this.output = undefined;
    });
    this.view = view;
  }

  /** Asks for the goals again, soon. */
  refresh(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => void this.askForGoals(), settleMs);
  }

  showOutput(title: string, source: OutputSource, followsRuns = false): void {
    this.output = { title, source, followsRuns };
    this.open();
    this.post({ kind: "output", title, lines: plainLines("Waiting for the server…", "dim") });
    void this.askForOutput();
  }

  dispose(): void {
    clearTimeout(this.timer);
    vscode.Disposable.from(...this.listeners).dispose();
    this.view?.dispose();
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (editor?.document.languageId === "easycrypt") {
      this.followed = editor;
      this.refresh();
    }
  }

  private receive(message: FromWebview): void {
    switch (message.kind) {
      case "width":
        this.width = message.columns;
        this.refresh();
        void this.askForOutput();
        break;
      case "outputClosed":
        this.output = undefined;
        break;
      case "choose":
        this.server.request("workspace/executeCommand", message.command).then(
          () => this.editor && vscode.window.showTextDocument(this.editor.document, this.editor.viewColumn),
          (error: unknown) => vscode.window.showWarningMessage(describe(error)),
        );
    }
  }

  private async askForGoals(): Promise<void> {
    if (!this.editor || !this.width || !this.view?.visible) return;
    this.goalsRequest?.cancel();
    const { token } = (this.goalsRequest = new vscode.CancellationTokenSource());
    const late = setTimeout(() => {
      if (!token.isCancellationRequested) this.post({ kind: "outdated" });
    }, patienceMs);
    const params = { ...place(this.editor), width: this.width, resources: true };
    const lines = await linesOf(this.server.request("easycrypt/goalView", params, token));
    if (lines) {
      clearTimeout(late);
      if (!token.isCancellationRequested) this.post({ kind: "goals", lines });
    }
  }

  private async askForOutput(): Promise<void> {
    const output = this.output;
    if (!output || !this.width) return;
    this.outputRequest?.cancel();
    const { token } = (this.outputRequest = new vscode.CancellationTokenSource());
    const lines = (await linesOf(output.source(this.width, token))) ?? plainLines("The file has changed. Ask again.", "dim");
    if (!token.isCancellationRequested && this.output === output) {
      this.post({ kind: "output", title: output.title, lines });
    }
  }

  private post(message: ToWebview): void {
    void this.view?.webview.postMessage(message);
  }
}

export function plainLines(text: string, style?: string): Line[] {
  return text.split("\n").map((row) => ({ segments: [{ text: row, style }] }));
}

export function describe(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A page's lines, or the error in their place. There are none if an edit outdated the request. */
async function linesOf(page: Promise<Page>): Promise<Line[] | undefined> {
  try {
    return (await page).lines;
  } catch (error) {
    const outdated = error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified;
    return outdated ? undefined : plainLines(describe(error), "warning");
  }
}

/** The style and the script are inline: a webview gives up on a file that is slow to come, and then stays blank. */
function skeleton(assets: vscode.Uri): string {
  const asset = (name: string) => readFileSync(vscode.Uri.joinPath(assets, name).fsPath, "utf8");
  const nonce = randomUUID();
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy"
    content="default-src 'none'; style-src 'nonce-${nonce}'; script-src 'nonce-${nonce}'">
  <style nonce="${nonce}">${asset("panel.css")}</style>
  <title>EasyCrypt Goals</title>
</head>
<body>
  <div id="outdated" role="status" hidden>out of date</div>
  <main id="goals" class="page" aria-label="Goals"></main>
  <section id="output" hidden>
    <header><h1 id="title"></h1><button id="close" aria-label="Close" title="Close">✕</button></header>
    <div id="answer" class="page"></div>
  </section>
  <span id="ruler" aria-hidden="true">0000000000</span>
  <script nonce="${nonce}">${asset("panel.js")}</script>
</body>
</html>`;
}
