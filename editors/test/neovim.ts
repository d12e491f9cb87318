import { join } from "node:path";
import type { Action, Editor } from "./editor";
import { editors, type Project, until } from "./project";
import { Terminal } from "./terminal";

const keys: Record<Action, string> = { prove: "p", runs: "r", next: "n", back: "u", "to-cursor": "Enter" };

/** Neovim with no configuration but the plugin on its runtime path. */
export class Neovim extends Terminal implements Editor {
  constructor(project: Project, ...args: string[]) {
    // Without the taller command line, a long message would wait for Enter and swallow a key.
    super(project, ["nvim", "--clean", "-n", "--cmd", `set cmdheight=4 rtp^=${join(editors, "neovim")}`, ...args, project.file]);
  }

  goTo(line: number): Promise<void> {
    return this.enter(`:normal! ${line}G$`);
  }

  run(action: Action): Promise<void> {
    return this.press("\\", keys[action]);
  }

  ask(action: string, text: string): Promise<void> {
    return this.enter(`:Ecls ${action} ${text}`);
  }

  showProblems(): Promise<void> {
    return this.enter(":lua vim.diagnostic.config({ virtual_text = true })");
  }

  async fix(title: string): Promise<void> {
    await this.press("\\", "f");
    const menu = await until("the menu of fixes", () => this.screen(), (screen) => screen.includes("Type number"));
    const choice = menu.split("\n").find((line) => /^\d+: /.test(line) && line.includes(title));
    if (!choice) throw new Error(`no fix has "${title}":\n${menu}`);
    await this.enter(String(parseInt(choice)));
  }

  async choose(text: string): Promise<void> {
    await this.enter(`:wincmd l | call search('\\V${text}')`);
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
