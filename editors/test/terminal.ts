import { execFile, execFileSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { descendants, ended, type Project, until } from "./project";

/** A program in a terminal of its own, kept by a private tmux server. */
export class Terminal {
  readonly pid: number;
  private readonly socket: string[];

  constructor(project: Project, command: string[]) {
    this.socket = ["-u", "-S", join(project.scratch, "tmux"), "-f", "/dev/null"];
    const session = ["new-session", "-d", "-x", "220", "-y", "70", "-c", project.folder, "-P", "-F", "#{pane_pid}"];
    this.pid = Number(execFileSync("tmux", [...this.socket, ...session, ...command], { env: project.env, encoding: "utf8" }));
  }

  private async tmux(...args: string[]): Promise<string> {
    return (await promisify(execFile)("tmux", [...this.socket, ...args])).stdout;
  }

  screen(): Promise<string> {
    return this.tmux("capture-pane", "-p");
  }

  shows(pattern: RegExp): Promise<string> {
    return until(String(pattern), () => this.screen(), (screen) => pattern.test(screen));
  }

  /** Presses keys, named as tmux names them. */
  async press(...keys: string[]): Promise<void> {
    await this.tmux("send-keys", ...keys);
  }

  /** Types a text and then Enter. */
  async enter(text: string): Promise<void> {
    await this.tmux("send-keys", "-l", "--", text);
    await this.press("Enter");
  }

  async dispose(): Promise<void> {
    // After a clean quit the tmux server has gone by itself.
    const started = descendants(this.pid);
    await this.tmux("kill-server").catch(() => undefined);
    await ended([this.pid, ...started.map(({ pid }) => pid)]);
  }
}
