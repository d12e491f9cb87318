import * as vscode from "vscode";
import type { Run, TreeNode } from "./protocol";
import type { Server } from "./server";

const maxRuns = 50;

/** A search, or one of its steps. A branch stands for itself and all the steps below it. */
export interface Entry {
  run: Run;
  node?: TreeNode;
  isBranch?: boolean;
}

const icons: Record<Run["status"] | TreeNode["status"], [id: string, colour?: string]> = {
  queued: ["clock"],
  running: ["loading~spin"],
  proved: ["pass-filled", "testing.iconPassed"],
  closed: ["check", "testing.iconPassed"],
  unproved: ["error", "testing.iconFailed"],
  error: ["warning", "testing.iconErrored"],
  failed: ["close", "testing.iconFailed"],
  cancelled: ["circle-slash"],
  pruned: ["circle-slash"],
  open: ["circle-outline"],
};

/** The tree view of proof searches, newest first. */
export class Runs implements vscode.TreeDataProvider<Entry> {
  private readonly runs = new Map<string, Run>();
  private readonly changed = new vscode.EventEmitter<undefined>();
  readonly onDidChangeTreeData = this.changed.event;

  constructor(server: Server) {
    server.run.event((run) => {
      this.runs.set(run.run, run);
      const [oldest] = this.runs.keys();
      if (oldest && this.runs.size > maxRuns) this.runs.delete(oldest);
      this.announce();
    });
    server.connected.event(() => {
      this.runs.clear();
      this.announce();
    });
  }

  private announce(): void {
    void vscode.commands.executeCommand("setContext", "ecls.hasRuns", this.runs.size > 0);
    this.changed.fire(undefined);
  }

  /** Steps nest only where the search branched, so that a long proof reads as a list. */
  getChildren(entry?: Entry): Entry[] {
    if (!entry) {
      return [...this.runs.values()].reverse().map((run) => ({ run }));
    }
    const { run } = entry;
    const below = (id = "") => run.tree?.filter(({ parent = "" }) => parent === id) ?? [];
    const entries: Entry[] = [];
    let next = below(entry.node?.id);
    while (next.length === 1 && next[0]) {
      entries.push({ run, node: next[0] });
      next = below(next[0].id);
    }
    return [...entries, ...next.map((node) => ({ run, node, isBranch: below(node.id).length > 0 }))];
  }

  getTreeItem({ run, node, isBranch }: Entry): vscode.TreeItem {
    const { Collapsed, None } = vscode.TreeItemCollapsibleState;
    const item = new vscode.TreeItem(node?.label ?? run.lemma, (node ? isBranch : run.tree?.length) ? Collapsed : None);
    const [icon, colour] = icons[(node ?? run).status];
    item.id = `${run.run}/${node?.id ?? ""}`;
    item.iconPath = new vscode.ThemeIcon(icon, colour ? new vscode.ThemeColor(colour) : undefined);
    item.description = node ? node.detail : `${run.status} · ${run.agent} · ${run.seconds.toFixed(1)} s`;
    if (!node) {
      item.tooltip = run.message;
      item.contextValue = run.status === "running" || run.status === "queued" ? "active" : "ended";
      item.command = { title: "Show the report", command: "ecls.showRuns", arguments: [{ run }] };
    }
    return item;
  }
}
