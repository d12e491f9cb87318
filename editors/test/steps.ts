// What a user does in every editor, step by step.
import assert from "node:assert/strict";
import type { Editor } from "./editor";
import { descendants, ended, type Project, until } from "./project";

export type Step = [name: string, play: (editor: Editor, project: Project) => Promise<void>];

export function shows(editor: Editor, ...patterns: RegExp[]): Promise<string> {
  return until(patterns.join(" and "), () => editor.screen(), (screen) => patterns.every((pattern) => pattern.test(screen)));
}

function hides(editor: Editor, pattern: RegExp): Promise<string> {
  return until(`the end of ${String(pattern)}`, () => editor.screen(), (screen) => !pattern.test(screen));
}

/** Saves until the file on the disk is as wanted: an edit of the server's may still be on its way. */
function saved(editor: Editor, project: Project, wanted: RegExp | string): Promise<string> {
  const likes = (text: string) => (typeof wanted === "string" ? text === wanted : wanted.test(text) && text.endsWith(".\n"));
  return until(`a file like ${String(wanted)}`, () => editor.save().then(() => project.text()), likes);
}

/** Has the server edit the file, and takes that back with one undo. */
async function editsOnce(editor: Editor, project: Project, wanted: RegExp, edit: () => Promise<unknown>): Promise<void> {
  const before = await until("the file", () => project.text(), (text) => text.endsWith(".\n"));
  await edit();
  await saved(editor, project, wanted);
  await editor.undo();
  await saved(editor, project, before);
}

/** Goes to the end of the line that has the text, within a lemma, and waits for the panel to follow. */
async function visit(editor: Editor, project: Project, lemma: string, text: string, panel: RegExp): Promise<void> {
  const lines = (await until("the file", () => project.text(), (file) => file.endsWith(".\n"))).split("\n");
  const first = lines.findIndex((line) => line.startsWith(`lemma ${lemma} `));
  await editor.goTo(1 + lines.findIndex((line, index) => index >= first && line.includes(text)));
  await shows(editor, panel);
}

function server(editor: Editor): number {
  const found = descendants(editor.pid).find(({ command }) => /\becls serve\b/.test(command));
  assert.ok(found, "the server runs under the editor");
  return found.pid;
}

/** The processes under the server, once there are any. */
function checkers(editor: Editor): Promise<number[]> {
  return until("a checker", () => descendants(server(editor)).map(({ pid }) => pid), (pids) => pids.length > 0);
}

/** These need nothing that a recording lacks. */
export const recordedSteps: Step[] = [
  ["shows the goal at the cursor", async (editor, project) => {
    await shows(editor, /No proof is open here/);
    await visit(editor, project, "flip_eq", "proc.", /flip_eq +1 goal/);
    await shows(editor, /▸1 b <@ S\.draw\(\) +│ ▸1 b <@ S\.draw\(\)/, /● draw_eq/);
  }],
  ["shows an error, and applies its fix", async (editor, project) => {
    await editor.showProblems();
    // Both the guess from the text alone and EasyCrypt's bare words come before the checked fix.
    await shows(editor, /binding missing for draw_eq[^]{0,150}EasyCrypt: cannot infer/);
    await visit(editor, project, "flip_eq", "exact", /rejected \+ exact draw_eq/);
    await editor.fix("draw_eq S");
    await saved(editor, project, /exact \(draw_eq S\)/);
    await hides(editor, /binding missing/);
  }],
  ["tries a tactic and prints a name", async (editor, project) => {
    await visit(editor, project, "routine", "proof.", /routine +1 goal/);
    await editor.ask("try", "move=> fact.");
    await shows(editor, /tried move=> fact\./, /fact : p/);
    await editor.ask("print", "Flip");
    await shows(editor, /module Flip\(S ?: Source\)/);
  }],
  ["proves a lemma with a chosen agent, and undoes that in one step", async (editor, project) => {
    await editsOnce(editor, project, /by move=> fact\.\nqed\./, async () => {
      await editor.prove("scripted");
      await editor.run("runs");
      await shows(editor, /✓ routine +proved · scripted/);
    });
  }],
  ["inserts a live resource", async (editor, project) => {
    await visit(editor, project, "flip_eq", "proc.", /● draw_eq/);
    await editsOnce(editor, project, / {2}proc\.\n {2}call \(draw_eq S\)\.\n/, () => editor.choose("call (draw_eq S)"));
  }],
  ["steps in manual mode", async (editor, project) => {
    await visit(editor, project, "flip_eq", "lemma", /equiv +Flip\(S\)\.main ~/);
    await editor.run("to-cursor");
    await shows(editor, /manual/);
    await editor.run("next");
    await editor.run("next");
    await shows(editor, /after proc\./);
    await editor.run("back");
    await hides(editor, /after proc\./);
    await editor.run("to-end");
    await shows(editor, /No proof is open here/);
    await editor.run("mode");
    await hides(editor, /manual/);
  }],
];

/** These search, or depend on when something happens, so they need the real checker. */
export const liveSteps: Step[] = [
  ["locates a name and searches for lemmas", async (editor, project) => {
    await editor.open(project.add("Searches.ec"));
    await visit(editor, project, "stuck", "proof.", /stuck +1 goal/);
    await editor.ask("locate", "small_one");
    await shows(editor, /In section \[lemmas\]/);
    await editor.ask("search", "small");
    await shows(editor, /axiom small_two: small 2/);
  }],
  ["shows a search's tree, and cancels it", async (editor) => {
    await editor.prove("waiting");
    await editor.run("runs");
    await shows(editor, /stuck +running · waiting/, /Search tree[^]*move=> fact\./, /proving stuck/i);
    await editor.run("cancel");
    await shows(editor, /stuck +cancelled/);
  }],
  ["reports a search that stalls, and inserts its partial proof", async (editor, project) => {
    await editor.prove("quitting");
    await shows(editor, /stuck +unproved · quitting/, /Insert the partial proof/);
    await editsOnce(editor, project, /move=> fact\.\n +admit\. .*\nadmitted\./, () => editor.choose("Insert the partial proof"));
  }],
  ["proves a lemma with the built-in prover", async (editor, project) => {
    await visit(editor, project, "easy", "proof.", /easy +1 goal/);
    await editsOnce(editor, project, /lemma easy.*\nproof\.\n(?! {2}admit)/, () => editor.prove("builtin"));
  }],
  ["proves the goal at the cursor", async (editor, project) => {
    await visit(editor, project, "halves", "split.", /halves +2 goals/);
    await editsOnce(editor, project, /split\.\n {2}(?!\+ admit)[^]*\+ admit\.\nqed\.\n\nlemma broken/, () => editor.run("prove-goal"));
  }],
  ["repairs a proof", async (editor, project) => {
    await visit(editor, project, "broken", "proof.", /broken +1 goal/);
    await editsOnce(editor, project, /^(?![^]*exact hp\.)/, () => editor.run("repair"));
  }],
  ["minimizes an smt call", async (editor, project) => {
    await visit(editor, project, "wasteful", "smt(", /wasteful +no goals left/);
    await editsOnce(editor, project, /smt\(small_one\)/, () => editor.run("minimize"));
  }],
  ["proves all admitted lemmas", async (editor, project) => {
    await editor.open(project.add("Admits.ec"));
    await visit(editor, project, "first_one", "proof.", /first_one +1 goal/);
    await editor.run("prove-all");
    await saved(editor, project, /^(?![^]*admit)/);
  }],
  ["restarts the checker", async (editor, project) => {
    const old = await checkers(editor);
    await editor.run("restart");
    await until("a new checker", () => checkers(editor), (now) => now.some((pid) => !old.includes(pid)));
    await visit(editor, project, "second_one", "proof.", /second_one +1 goal/);
  }],
  ["marks the panel while a step runs, and interrupts it", async (editor, project) => {
    await editor.open(project.add("Endless.ec"));
    await visit(editor, project, "endless", "proof.", /endless +1 goal/);
    await visit(editor, project, "endless", "rewrite", /out of date/);
    await until("the interrupt", () => editor.run("interrupt").then(() => editor.screen()), (screen) => screen.includes("interrupted"));
    await hides(editor, /out of date/);
  }],
];

export const quitting: Step = ["quits with no process left", async (editor) => {
  const started = [server(editor), ...(await checkers(editor))];
  await editor.quit();
  await ended(started);
}];
