import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { Action, Editor } from "./editor";
import { editors, type Project } from "./project";
import { Terminal } from "./terminal";

const keys: Record<Action, string[]> = {
  prove: ["C-c", "/", "p"],
  runs: ["C-c", "/", "r"],
  next: ["C-c", "C-n"],
  back: ["C-c", "C-u"],
  "to-cursor": ["C-c", "Enter"],
};

/** Emacs with no configuration but the package, installed as a user installs it. */
export class Emacs extends Terminal implements Editor {
  constructor(project: Project, ...args: string[]) {
    const packages = `(progn
      (setq user-emacs-directory "${project.scratch}/emacs/" package-user-dir "${project.scratch}/emacs/elpa"
            package-archives nil native-comp-deferred-compilation nil native-comp-jit-compilation nil)
      (package-initialize))`;
    const install = `(package-install-file "${join(editors, "emacs")}")`;
    execFileSync("emacs", ["--batch", "--eval", packages, "--eval", install], { env: project.env, stdio: "pipe" });
    super(project, ["emacs", "-nw", "-q", "--no-splash", "--eval", packages, ...args, project.file]);
  }

  private async evaluate(form: string): Promise<void> {
    await this.press("M-:");
    await this.enter(form);
  }

  goTo(line: number): Promise<void> {
    return this.evaluate(`(progn (goto-char (point-min)) (end-of-line ${line}))`);
  }

  run(action: Action): Promise<void> {
    return this.press(...keys[action]);
  }

  async ask(action: "try" | "print", text: string): Promise<void> {
    await this.press("C-c", "/", action === "try" ? "t" : "i");
    await this.enter(text);
  }

  async showProblems(): Promise<void> {
    // Flymake's list does not always follow later reports, and this one does.
    await this.evaluate(`(setq header-line-format '(:eval (mapconcat #'flymake-diagnostic-text (flymake-diagnostics) " | ")))`);
  }

  async fix(title: string): Promise<void> {
    await this.press("C-c", "/", "f");
    await this.shows(new RegExp(`Pick an action \\(default .*${title.replace(/[().]/g, "\\$&")}`));
    await this.press("Enter");
  }

  async choose(text: string): Promise<void> {
    await this.evaluate(`(progn (pop-to-buffer "*ecls goals*") (search-forward "${text}"))`);
    await this.press("Enter");
  }

  undo(): Promise<void> {
    return this.press("C-x", "u");
  }

  save(): Promise<void> {
    return this.press("C-x", "C-s");
  }

  quit(): Promise<void> {
    return this.press("C-x", "C-c");
  }
}
