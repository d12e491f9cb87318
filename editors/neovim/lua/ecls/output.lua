--- The lower panel: tried tactics, answers to queries, and searches.
local pane = require("ecls.pane").output
local server = require("ecls.server")

local M = {}

local cancel = function() end
local showing_runs = false

--- Opens the panel for a new request, and drops the one before.
---@param buf integer
---@param title string
local function begin(buf, title)
  cancel()
  showing_runs = false
  pane:open()
  pane:title(title)
  pane:paint_text(buf, "Waiting for the server…", "dim")
  vim.bo[pane.buf].syntax = ""
end

---@param buf integer
---@param method string
---@param params table
---@param on_result? fun(result: any) By default the result is a page.
local function fill(buf, method, params, on_result)
  cancel = server.request(buf, method, params, on_result or function(view)
    pane:paint(buf, view.lines)
  end, function(err)
    pane:paint_text(buf, err.message, "warning")
  end)
end

---@param tactic string
function M.try(tactic)
  local buf, place = vim.api.nvim_get_current_buf(), server.place(0)
  begin(buf, "try " .. tactic)
  fill(buf, "easycrypt/goalView", vim.tbl_extend("force", place, { width = pane:width(), try = tactic }))
end

---@param kind "print"|"search"|"locate"
---@param text string
function M.query(kind, text)
  local buf, place = vim.api.nvim_get_current_buf(), server.place(0)
  begin(buf, kind .. " " .. text)
  fill(buf, "easycrypt/query", vim.tbl_extend("force", place, { kind = kind, text = text }), function(answer)
    local output = answer.output ~= "" and answer.output or "Nothing was found."
    pane:paint_text(buf, output .. (answer.truncated and "\n(cut short)" or ""), not answer.accepted and "error" or nil)
    vim.bo[pane.buf].syntax = answer.accepted and "easycrypt" or ""
  end)
end

---@param buf integer
function M.runs(buf)
  begin(buf, "Searches")
  showing_runs = true
  M.refresh_runs()
end

function M.refresh_runs()
  if showing_runs and pane:window() then
    cancel()
    fill(pane.source, "easycrypt/runView", { width = pane:width() })
  end
end

return M
