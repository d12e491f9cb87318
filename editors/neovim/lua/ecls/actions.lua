--- What :Ecls and the <Plug> mappings do. Each action takes the rest of the command line.
local config = require("ecls.config")
local goals = require("ecls.goals")
local keys = require("ecls.keys")
local output = require("ecls.output")
local server = require("ecls.server")

local M = {}

--- The agents' names, as last heard from a server.
---@type string[]
local agents = {}

--- Runs a server command at the cursor.
---@param name string
---@param extra? table
---@param on_result? fun(result: any)
local function execute(name, extra, on_result)
  local place = server.place(0)
  local argument = vim.tbl_extend("force", { uri = place.textDocument.uri, position = place.position }, extra or {})
  server.execute(vim.api.nvim_get_current_buf(), name, argument, on_result)
end

---@param name string
local function search(name)
  return function(agent)
    execute(name, { agent = agent or config.get().agent })
  end
end

--- A step of manual mode, which the cursor follows.
---@param name string
local function step(name)
  return function()
    local win, buf = vim.api.nvim_get_current_win(), vim.api.nvim_get_current_buf()
    execute(name, nil, function(result)
      if vim.api.nvim_win_is_valid(win) and vim.api.nvim_win_get_buf(win) == buf then
        local row, byte = server.locate(buf, result.position)
        vim.api.nvim_win_set_cursor(win, { row + 1, math.max(byte - 1, 0) })
        goals.refresh()
      end
    end)
  end
end

--- An action that asks for its text when the command line has none.
---@param prompt string
---@param act fun(text: string)
---@param suggest? boolean Start from the word under the cursor.
local function asking(prompt, act, suggest)
  return function(text)
    if text then
      return act(text)
    end
    vim.ui.input({ prompt = prompt, default = suggest and vim.fn.expand("<cword>") or nil }, function(answer)
      if answer and answer ~= "" then
        act(answer)
      end
    end)
  end
end

---@param kind "print"|"search"|"locate"
local function query(kind)
  return asking(kind .. ": ", function(text)
    output.query(kind, text)
  end, true)
end

---@param buf integer
---@param on_names? fun(names: string[])
function M.load_agents(buf, on_names)
  server.request(buf, "easycrypt/agents", vim.empty_dict(), function(list)
    agents = vim.tbl_map(function(agent)
      return agent.name
    end, list)
    if on_names then
      on_names(agents)
    end
  end, not on_names and function() end or nil)
end

---@param name? string Nil if the user left the menu.
local function use_agent(name)
  if name then
    config.set({ agent = name })
    server.say("the agent is " .. name)
  end
end

---@param name? string
local function choose_agent(name)
  M.load_agents(vim.api.nvim_get_current_buf(), function(names)
    if not name then
      vim.ui.select(names, { prompt = "Agent" }, use_agent)
    elseif vim.list_contains(names, name) then
      use_agent(name)
    else
      server.say(("There is no agent `%s`. Choose from: %s."):format(name, table.concat(names, ", ")), vim.log.levels.WARN)
    end
  end)
end

---@type table<string, fun(argument?: string)>
M.by_name = {
  goals = goals.toggle,
  prove = search("prove"),
  ["prove-goal"] = search("proveGoal"),
  ["prove-all"] = search("proveAll"),
  repair = search("repair"),
  minimize = search("minimize"),
  agent = choose_agent,
  cancel = function()
    server.execute(vim.api.nvim_get_current_buf(), "cancel", vim.empty_dict())
  end,
  runs = function()
    output.runs(vim.api.nvim_get_current_buf())
  end,
  fix = function()
    vim.lsp.buf.code_action()
  end,
  try = asking("Tactic: ", output.try),
  print = query("print"),
  search = query("search"),
  locate = query("locate"),
  interrupt = function()
    execute("interrupt")
  end,
  restart = function()
    local buf = vim.api.nvim_get_current_buf()
    if server.client(buf) then
      execute("restart", nil, goals.refresh)
    else
      require("ecls").attach(buf)
    end
  end,
  next = step("next"),
  back = step("back"),
  ["to-cursor"] = step("toCursor"),
  ["to-end"] = step("toEnd"),
  mode = function(mode)
    execute("setMode", { mode = mode }, function(result)
      server.say(result.mode .. " checking")
      goals.refresh()
    end)
  end,
}

---@param lead string
---@param line string
---@return string[]
function M.complete(lead, line)
  local action, words = line:match("Ecls%s+(%S+)%s"), {}
  if not action then
    words = vim.tbl_map(function(known)
      return known.name
    end, keys.actions)
  elseif action == "mode" then
    words = { "continuous", "manual" }
  elseif action == "agent" or action == "repair" or vim.startswith(action, "prove") then
    words = agents
  end
  return vim.tbl_filter(function(word)
    return vim.startswith(word, lead)
  end, words)
end

return M
