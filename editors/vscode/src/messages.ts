// What the extension and its webview say to each other.
import type { Command } from "vscode-languageclient";
import type { Line } from "./protocol";

export type ToWebview =
  | { kind: "goals"; lines: Line[] }
  | { kind: "outdated" }
  | { kind: "output"; title: string; lines: Line[] };

export type FromWebview =
  | { kind: "width"; columns: number }
  | { kind: "choose"; command: Command }
  | { kind: "outputClosed" };
