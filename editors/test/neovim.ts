import { join } from "node:path";
import type { Action, Editor, Question } from "./editor";
import { editors, type Project } from "./project";
import { Terminal } from "./terminal";

/** The other actions have no key of their own. */
const keys: Partial<Record<Action, string>> = {
  "prove-goal": "G", "prove-all": "P", cancel: "x", runs: "r",
  next: "n", back: "u", "to-cursor": "Enter", "to-end": "b", mode: "m", interrupt: "c", restart: "R",
};

/** Neovim with no configuration but the plugin on its runtime path. */
export class Neovim extends Terminal implements Editor {
  constructor(project: Project, ...args: string[]) {
    // A long message must not wait for Enter and swallow a key, nor a mapping expire between its two keys.
    const options = `set cmdheight=4 nomore notimeout rtp^=${join(editors, "neovim")}`;
    super(project, ["nvim", "--clean", "-n", "--cmd", options, ...args, project.file]);
  }

  /** Takes the entry that has the text from the numbered menu that a key opens. */
  private async pick(key: string, text: string): Promise<void> {
    await this.press("\\", key);
    const menu = await this.shows(/Type number.*: *\n*$/);
    const choice = menu.split("\n").find((line) => /^\d+: /.test(line) && line.includes(text));
    if (!choice) throw new Error(`no entry has "${text}":\n${menu}`);
    await this.enter(String(parseInt(choice)));
  }

  open(path: string): Promise<void> {
    return this.enter(`:edit ${path}`);
  }

  goTo(line: number): Promise<void> {
    return this.enter(`:normal! ${line}G$`);
  }

  run(action: Action): Promise<void> {
    const key = keys[action];
    return key ? this.press("\\", key) : this.enter(`:Ecls ${action}`);
  }

  async prove(agent: string): Promise<void> {
    await this.pick("A", agent);
    await this.press("\\", "p");
  }

  ask(action: Question, text: string): Promise<void> {
    return this.enter(`:Ecls ${action} ${text}`);
  }

  showProblems(): Promise<void> {
    return this.enter(":lua vim.diagnostic.config({ virtual_text = true })");
  }

  fix(title: string): Promise<void> {
    return this.pick("f", title);
  }

  async choose(text: string): Promise<void> {
    await this.enter(`:windo if &filetype == 'ecls' && search('\\V${text}', 'c') | let found = win_getid() | endif`);
    await this.enter(":call win_gotoid(found)");
    await this.press("Enter");
  }

  undo(): Promise<void> {
    return this.press("u");
  }

  save(): Promise<void> {
    return this.enter(":write");
  }

  quit(): Promise<void> {
    return this.enter(":quit");
  }
}
