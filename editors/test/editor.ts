/** The actions that every client has, by their names in the Neovim plugin. */
export type Action =
  | "prove-goal" | "prove-all" | "repair" | "minimize" | "cancel" | "runs"
  | "next" | "back" | "to-cursor" | "to-end" | "mode" | "interrupt" | "restart";

/** The actions that ask for a text. */
export type Question = "try" | "print" | "search" | "locate";

/** A real editor, driven by keys and read from its screen. */
export interface Editor {
  /** The process under which the editor starts the server. */
  readonly pid: number;
  /** All the text on the screen. */
  screen(): Promise<string>;
  /** Opens another file of the project. */
  open(path: string): Promise<void>;
  /** Puts the cursor at the end of a line, counted from 1. */
  goTo(line: number): Promise<void>;
  run(action: Action): Promise<void>;
  /** Chooses an agent, and has it prove the lemma at the cursor. */
  prove(agent: string): Promise<void>;
  ask(action: Question, text: string): Promise<void>;
  /** Brings the file's diagnostics onto the screen. */
  showProblems(): Promise<void>;
  /** Applies the quick fix on this line whose title has the text. */
  fix(title: string): Promise<void>;
  /** Chooses the line of a panel that has the text. */
  choose(text: string): Promise<void>;
  undo(): Promise<void>;
  save(): Promise<void>;
  /** Quits as a user would. */
  quit(): Promise<void>;
  /** Ends whatever is still running. */
  dispose(): Promise<void>;
}
