/** The actions that every client has, by their names in the Neovim plugin. */
export type Action = "prove" | "runs" | "next" | "back" | "to-cursor";

/** A real editor with one file open, driven by keys and read from its screen. */
export interface Editor {
  /** The process under which the editor starts the server. */
  readonly pid: number;
  /** All the text on the screen. */
  screen(): Promise<string>;
  /** Puts the cursor at the end of a line, counted from 1. */
  goTo(line: number): Promise<void>;
  run(action: Action): Promise<void>;
  /** Runs an action that asks for a text. */
  ask(action: "try" | "print", text: string): Promise<void>;
  /** Brings the file's diagnostics onto the screen. */
  showProblems(): Promise<void>;
  /** Applies the quick fix on this line whose title has the text. */
  fix(title: string): Promise<void>;
  /** Chooses the line of the goal panel that has the text. */
  choose(text: string): Promise<void>;
  undo(): Promise<void>;
  save(): Promise<void>;
  /** Quits as a user would. */
  quit(): Promise<void>;
  /** Ends whatever is still running. */
  dispose(): Promise<void>;
}
