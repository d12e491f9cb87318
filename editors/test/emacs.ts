import { execFileSync } from "node:child_process";
import { join } from "node:path";
import type { Action, Editor, Question } from "./editor";
import { editors, type Project } from "./project";
import { Terminal } from "./terminal";

/** What follows C-c. */
const keys: Record<Action | Question, string> = {
  "prove-goal": "/ G", "prove-all": "/ P", repair: "/ e", minimize: "/ z", cancel: "/ x", runs: "/ r",
  try: "/ t", print: "/ i", search: "/ s", locate: "/ l", mode: "/ m",
  next: "C-n", back: "C-u", "to-cursor": "Enter", "to-end": "C-b", interrupt: "C-c", restart: "C-x",
};

/** Emacs with no configuration but the package, installed as a user installs it. */
export class Emacs extends Terminal implements Editor {
  constructor(project: Project, ...args: string[]) {
    const packages = `(progn
      (setq user-emacs-directory "${project.scratch}/emacs/" package-user-dir "${project.scratch}/emacs/elpa"
            package-archives nil native-comp-deferred-compilation nil native-comp-jit-compilation nil
            eglot-connect-timeout nil jsonrpc-default-request-timeout nil)
      (package-initialize))`;
    const install = `(package-install-file "${join(editors, "emacs")}")`;
    execFileSync("emacs", ["--batch", "--eval", packages, "--eval", install], { env: project.env, stdio: "pipe" });
    super(project, ["emacs", "-nw", "-q", "--no-splash", "--eval", packages, ...args, project.file]);
  }

  private async evaluate(form: string): Promise<void> {
    await this.press("M-:");
    await this.enter(form);
  }

  open(path: string): Promise<void> {
    return this.evaluate(`(find-file "${path}")`);
  }

  goTo(line: number): Promise<void> {
    return this.evaluate(`(progn (goto-char (point-min)) (end-of-line ${line}))`);
  }

  run(action: Action | Question): Promise<void> {
    return this.press("C-c", ...keys[action].split(" "));
  }

  async prove(agent: string): Promise<void> {
    await this.press("C-u", "C-c", "/", "p");
    await this.shows(/^Agent\b/m);
    await this.enter(agent);
  }

  async ask(action: Question, text: string): Promise<void> {
    await this.run(action);
    await this.enter(text);
  }

  async showProblems(): Promise<void> {
    // Flymake's list does not always follow later reports, and this one does.
    const errors = "(seq-filter (lambda (found) (eq (flymake-diagnostic-type found) 'eglot-error)) (flymake-diagnostics))";
    await this.evaluate(`(setq header-line-format '(:eval (mapconcat #'flymake-diagnostic-text ${errors} " | ")))`);
  }

  async fix(title: string): Promise<void> {
    await this.press("C-c", "/", "f");
    await this.shows(new RegExp(`Pick an action \\(default .*${title.replace(/[().]/g, "\\$&")}`));
    await this.press("Enter");
  }

  async choose(text: string): Promise<void> {
    await this.evaluate(`(seq-find (lambda (name) (pop-to-buffer name) (goto-char (point-min)) (search-forward "${text}" nil t))
      '("*ecls goals*" "*ecls output*"))`.replace(/\n */g, " "));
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
