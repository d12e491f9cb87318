// The server's extensions of LSP, as docs/protocol.md describes them.
import type { Command, Range } from "vscode-languageclient";

export interface Segment {
  text: string;
  style?: string;
  mark?: string;
}

export interface Line {
  segments: Segment[];
  command?: Command;
}

export interface Page {
  lines: Line[];
}

export interface FileProgress {
  textDocument: { uri: string; version: number };
  processing: { range: Range; kind: "pending" | "running" }[];
  mode: "continuous" | "manual";
  checked?: Range;
}

export interface Status {
  state: "idle" | "checking" | "static" | "unavailable";
  message?: string;
}

export interface TreeNode {
  id: string;
  parent?: string;
  label: string;
  detail?: string;
  status: "open" | "closed" | "failed" | "pruned";
}

export interface Run {
  run: string;
  lemma: string;
  agent: string;
  status: "queued" | "running" | "proved" | "closed" | "unproved" | "cancelled" | "error";
  message?: string;
  seconds: number;
  tree?: TreeNode[];
}

export interface QueryAnswer {
  accepted: boolean;
  output: string;
  truncated: boolean;
}
