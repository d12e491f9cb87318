// One working session, played in each real editor.
import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import type { Editor } from "./editor";
import { Emacs } from "./emacs";
import { Neovim } from "./neovim";
import { descendants, editors, Project, required } from "./project";
import { liveSteps, quitting, recordedSteps, shows } from "./steps";
import { VSCode } from "./vscode";

/** Defines a test with a new project and a new editor. */
function inEditor<E extends Editor>(
  name: string,
  start: (project: Project) => E | Promise<E>,
  play: (editor: E, project: Project) => Promise<unknown>,
): void {
  void test(name, async () => {
    const project = new Project();
    let editor: E | undefined;
    try {
      editor = await start(project);
      await play(editor, project);
    } finally {
      await editor?.dispose();
      project.remove();
    }
  });
}

async function session(editor: Editor, project: Project): Promise<void> {
  const isLive = required("ECLS_TEST_TIER") === "live";
  for (const [name, play] of [...recordedSteps, ...(isLive ? liveSteps : []), quitting]) {
    console.log(`  ${name}`);
    await play(editor, project);
  }
}

const saysNoServer = (editor: Editor) => shows(editor, /no-such-ecls.+is not an executable/, /make install/);
const saysNoChecker = (editor: Editor) => shows(editor, /EasyCrypt was not found: \/no-such-easycrypt/);

const neovimWith = (options: string) => (project: Project) => new Neovim(project, "--cmd", `let g:ecls = #{${options}}`);
inEditor("neovim: a session", (project) => new Neovim(project), session);
inEditor("neovim: says what to do without ecls", neovimWith("command: 'no-such-ecls'"), saysNoServer);
inEditor("neovim: says what to do without EasyCrypt", neovimWith("easycrypt: '/no-such-easycrypt'"), saysNoChecker);

const emacsWith = (option: string) => (project: Project) => new Emacs(project, "--eval", `(setq ${option})`);
inEditor("emacs: a session", (project) => new Emacs(project), session);
inEditor("emacs: says what to do without ecls", emacsWith('ecls-program "no-such-ecls"'), saysNoServer);
inEditor("emacs: says what to do without EasyCrypt", emacsWith('ecls-easycrypt-program "/no-such-easycrypt"'), saysNoChecker);

// One test, since VS Code is slow to start.
const program = (project: Project) => join(project.scratch, "ecls");
inEditor(
  "vscode: without ecls, then untrusted, then a session",
  (project) => VSCode.start(project, { "ecls.path": program(project) }),
  async (editor, project) => {
    await shows(editor, /is not an executable/, /EasyCrypt: unavailable/);
    await editor.command("Notifications: Clear All Notifications");

    symlinkSync(join(editors, "../bin/ecls"), program(project));
    await editor.run("restart");
    await editor.showProblems();
    await shows(editor, /EasyCrypt: static only/, /routine unproved/);
    const servers = descendants(editor.pid).filter(({ command }) => /\becls serve --static\b/.test(command));
    assert.deepEqual(servers.map(({ pid }) => descendants(pid)), [[]], "one server, which has started nothing");

    await editor.trust();
    await session(editor, project);
  },
);
