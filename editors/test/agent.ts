// A command agent that plays a script, so that a search asks the checker the same on any machine.
//
//   agent.js TACTIC finish|give_up|wait
import { once } from "node:events";

const [tactic, ending] = process.argv.slice(2);
const headers: Record<string, string> = {
  Authorization: `Bearer ${process.env.ECLS_MCP_TOKEN ?? ""}`,
  Accept: "application/json, text/event-stream",
  "Content-Type": "application/json",
};
let lastId = 0;

async function send(message: object): Promise<void> {
  const body = JSON.stringify({ jsonrpc: "2.0", ...message });
  const response = await fetch(process.env.ECLS_MCP_URL ?? "", { method: "POST", headers, body });
  const answer = await response.text();
  if (!response.ok) throw new Error(`${body} was refused: ${answer}`);
  const session = response.headers.get("Mcp-Session-Id");
  if (session) headers["Mcp-Session-Id"] = session;
}

function submit(intent: object): Promise<void> {
  return send({ id: ++lastId, method: "tools/call", params: { name: "submit_proof_intent", arguments: intent } });
}

async function play(): Promise<void> {
  const params = { protocolVersion: "2025-06-18", capabilities: {}, clientInfo: { name: "script", version: "1" } };
  await send({ id: ++lastId, method: "initialize", params });
  await send({ method: "notifications/initialized" });
  await submit({ intent: "commit", tactic });
  if (ending === "wait") {
    const alive = setInterval(() => undefined, 60_000);
    await once(process, "SIGTERM");
    clearInterval(alive);
  } else {
    await submit({ intent: ending });
  }
}

void play();
