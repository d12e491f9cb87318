// One working session, played in each real editor.
import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "node:test";
import type { Editor } from "./editor";
import { Emacs } from "./emacs";
import { Neovim } from "./neovim";
import { descendants, editors, processes, Project, until } from "./project";
import { VSCode } from "./vscode";

/** Lines of Sample.ec. */
const lines = { statement: 9, proc: 11, mistake: 13, routine: 18, admit: 19 };

function shows(editor: Editor, ...patterns: RegExp[]): Promise<string> {
  return until(patterns.join(" and "), () => editor.screen(), (screen) => patterns.every((pattern) => pattern.test(screen)));
}

function hides(editor: Editor, pattern: RegExp): Promise<string> {
  return until(`the end of ${String(pattern)}`, () => editor.screen(), (screen) => !pattern.test(screen));
}

/** Saves until the file on the disk is as wanted: an edit of the server's may still be on its way. */
function saved(editor: Editor, project: Project, wanted: string, likes: (text: string) => boolean): Promise<string> {
  return until(wanted, () => editor.save().then(() => project.text()), likes);
}

/** Makes a project and an editor that last as long as the test. */
async function launch<E extends Editor>(t: TestContext, start: (project: Project) => E | Promise<E>): Promise<[E, Project]> {
  const project = new Project();
  const editor = await start(project);
  t.after(async () => {
    await editor.dispose();
    project.remove();
  });
  return [editor, project];
}

async function session(t: TestContext, editor: Editor, project: Project): Promise<void> {
  const step = async (name: string, play: () => Promise<unknown>) => {
    await play();
    t.diagnostic(name);
  };
  let fixed = "";

  await step("shows the goal at the cursor", async () => {
    await shows(editor, /No proof is open here/);
    await editor.goTo(lines.proc);
    await shows(editor, /flip_eq +1 goal/, /▸1 b <@ S\.draw\(\) +│ ▸1 b <@ S\.draw\(\)/, /● draw_eq/);
  });

  await step("shows an error, and applies its fix", async () => {
    await editor.showProblems();
    await shows(editor, /binding missing for draw_eq/);
    await editor.goTo(lines.mistake);
    await editor.fix("draw_eq S");
    fixed = await saved(editor, project, "the fix", (text) => text.includes("(draw_eq S)"));
    await hides(editor, /binding missing/);
  });

  await step("tries a tactic and prints a name", async () => {
    await editor.goTo(lines.routine);
    await shows(editor, /routine +1 goal/);
    await editor.ask("try", "move=> fact.");
    await shows(editor, /tried move=> fact\./, /fact : p/);
    await editor.ask("print", "Flip");
    await shows(editor, /module Flip\(S ?: Source\)/);
  });

  await step("proves a lemma, and undoes that in one step", async () => {
    await editor.goTo(lines.admit);
    await editor.run("prove");
    await saved(editor, project, "the proof", (text) => !text.includes("admit"));
    await editor.run("runs");
    await shows(editor, /✓ routine +proved/);
    await editor.undo();
    await saved(editor, project, "the text before the proof", (text) => text === fixed);
  });

  await step("inserts a live resource", async () => {
    await editor.goTo(lines.proc);
    await shows(editor, /● draw_eq/);
    await editor.choose("call (draw_eq S)");
    await saved(editor, project, "the resource", (text) => text.includes("  proc.\n  call (draw_eq S).\n"));
    await editor.undo();
    await saved(editor, project, "the text before the resource", (text) => text === fixed);
  });

  await step("steps in manual mode", async () => {
    await editor.goTo(lines.statement);
    await editor.run("to-cursor");
    await shows(editor, /manual/, /equiv +Flip\(S\)\.main ~/);
    await editor.run("next");
    await editor.run("next");
    await shows(editor, /after proc\./);
    await editor.run("back");
    await hides(editor, /after proc\./);
  });

  await step("quits with no process left", async () => {
    const server = descendants(editor.pid).find(({ command }) => /\becls serve\b/.test(command));
    assert.ok(server, "the server runs under the editor");
    const started = [server, ...descendants(server.pid)].map(({ pid }) => pid);
    assert.ok(started.length > 1, "a checker runs under the server");
    await editor.quit();
    await until("all processes to end", () => processes().filter(({ pid }) => started.includes(pid)), (left) => left.length === 0);
  });
}

const missing = /no-such-ecls.+is not an executable/;

void test("neovim: a session", async (t) => {
  await session(t, ...(await launch(t, (project) => new Neovim(project))));
});

void test("neovim: says what to do without ecls", async (t) => {
  const [editor] = await launch(t, (project) => new Neovim(project, "--cmd", "let g:ecls = #{command: 'no-such-ecls'}"));
  await shows(editor, missing, /make install/);
});

void test("emacs: a session", async (t) => {
  await session(t, ...(await launch(t, (project) => new Emacs(project))));
});

void test("emacs: says what to do without ecls", async (t) => {
  const [editor] = await launch(t, (project) => new Emacs(project, "--eval", '(setq ecls-program "no-such-ecls")'));
  await shows(editor, missing, /make install/);
});

// One test, since VS Code is slow to start.
void test("vscode: without ecls, then untrusted, then a session", async (t) => {
  const program = (project: Project) => join(project.scratch, "ecls");
  const [editor, project] = await launch(t, (project) => VSCode.start(project, { "ecls.path": program(project) }));
  await shows(editor, /is not an executable/, /EasyCrypt: unavailable/);
  await editor.command("Notifications: Clear All Notifications");

  symlinkSync(join(editors, "../bin/ecls"), program(project));
  await editor.command("EasyCrypt: Restart the Checker");
  await editor.showProblems();
  await shows(editor, /EasyCrypt: static only/, /routine unproved/);
  const servers = descendants(editor.pid).filter(({ command }) => /\becls serve --static\b/.test(command));
  assert.deepEqual(servers.map(({ pid }) => descendants(pid)), [[]], "one server, which has started nothing");

  await editor.trust();
  await session(t, editor, project);
});
