// A throwaway project for one editor, and ways to wait for what happens in it.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";

/** Only a failing test waits this long. */
export const deadlineMs = 1000 * Number(process.env.ECLS_TEST_PATIENCE ?? 300);

/** The editors/ folder. The tests run from there. */
export const editors = process.cwd();

export function required(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set: run the tests with "make test-editors"`);
  return value;
}

/** Searches of these agents have no deadline, and go the same way on any machine. */
function settings(): string {
  const agent = (name: string, ...script: string[]) =>
    `[agents.${name}]\nkind = "command"\ncommand = ${JSON.stringify([process.execPath, join(editors, "test/out/agent.js"), ...script])}`;
  return [
    'version = 1\n[search]\nbudget = "1h"\ninitial_agents = 1\nmax_agents = 1',
    agent("scripted", "by move=> fact.", "finish"),
    agent("waiting", "move=> fact.", "wait"),
    agent("quitting", "move=> fact.", "give_up"),
  ].join("\n");
}

export class Project {
  /** Holds the editor's own state, beside the project's folder. */
  readonly scratch = realpathSync(mkdtempSync(join(tmpdir(), "ecls-editor-")));
  readonly folder = join(this.scratch, "project");
  /** The file that was added last. */
  file: string;
  readonly env: NodeJS.ProcessEnv = {
    ...process.env,
    LC_ALL: "C.UTF-8",
    EMACS_INHIBIT_AUTOMATIC_NATIVE_COMPILATION: "1",
    ECLS_CACHE_DIR: join(this.scratch, "cache"),
    ECLS_SETTINGS: join(this.scratch, "settings.toml"),
    XDG_CACHE_HOME: join(this.scratch, "cache"),
    XDG_DATA_HOME: join(this.scratch, "data"),
    XDG_STATE_HOME: join(this.scratch, "state"),
  };

  constructor() {
    mkdirSync(this.folder);
    writeFileSync(join(this.scratch, "settings.toml"), settings());
    this.file = this.add("Sample.ec");
  }

  /** Copies a file of the tests into the project, and returns its path there. */
  add(name: string): string {
    this.file = join(this.folder, name);
    copyFileSync(join(editors, "test", name), this.file);
    return this.file;
  }

  /** The file as last saved. While an editor saves, it may be empty or gone. */
  text(): string {
    try {
      return readFileSync(this.file, "utf8");
    } catch {
      return "";
    }
  }

  remove(): void {
    rmSync(this.scratch, { recursive: true, force: true, maxRetries: 20 });
  }
}

/** Looks until it likes what it sees. On a timeout, the error shows what it saw last. */
export async function until<T>(wanted: string, look: () => T | Promise<T>, likes: (seen: T) => boolean): Promise<T> {
  const deadline = Date.now() + deadlineMs;
  for (;;) {
    const seen = await look();
    if (likes(seen)) return seen;
    if (Date.now() > deadline) {
      throw new Error(`waited in vain for ${wanted}, and saw:\n${typeof seen === "string" ? seen : JSON.stringify(seen)}`);
    }
    await pause(200);
  }
}

export interface Process {
  pid: number;
  parent: number;
  command: string;
}

/** The live processes of this machine. */
export function processes(): Process[] {
  const table = execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" });
  return [...table.matchAll(/^ *(\d+) +(\d+) +[^Z ]\S* +(.*)$/gm)].map(([, pid, parent, command]) => ({
    pid: Number(pid),
    parent: Number(parent),
    command: command ?? "",
  }));
}

export function descendants(pid: number, all = processes()): Process[] {
  return all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...descendants(child.pid, all)]);
}

export async function ended(pids: number[]): Promise<void> {
  await until("processes to end", () => processes().filter(({ pid }) => pids.includes(pid)), (left) => left.length === 0);
}
