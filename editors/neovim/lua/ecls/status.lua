--- What the server is doing: marks in the gutter, and one line of text.
local server = require("ecls.server")

local M = {}

local namespace = vim.api.nvim_create_namespace("ecls.progress")

---@class ecls.Progress
---@field processing { range: lsp.Range, kind: "pending"|"running" }[]
---@field mode "continuous"|"manual"
---@field checked? lsp.Range

---@type table<integer, ecls.Progress>
local progress = {}
---@type table<string, { uri: string, lemma: string, status: string, seconds: number }>
local active_runs = {}

---@param buf integer
---@param range lsp.Range
---@param options vim.api.keyset.set_extmark
local function cover(buf, range, options)
  local row, column = server.locate(buf, range.start)
  options.end_row, options.end_col = server.locate(buf, range["end"])
  vim.api.nvim_buf_set_extmark(buf, namespace, row, column, options)
end

--- Draws a file's progress. The result says whether checking has just come to rest.
---@param buf integer
---@param now ecls.Progress
---@return boolean settled
function M.set_progress(buf, now)
  vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
  for _, part in ipairs(now.processing) do
    local running = part.kind == "running"
    cover(buf, part.range, {
      sign_text = running and "┃" or "│",
      sign_hl_group = running and "EclsRunning" or "EclsPending",
      priority = running and 6 or 5, -- under the signs of diagnostics
    })
  end
  if now.checked then
    cover(buf, now.checked, { hl_group = "EclsChecked", priority = 10 })
  end
  local changed = not vim.deep_equal(progress[buf], now)
  progress[buf] = now
  vim.cmd.redrawstatus()
  return changed and #now.processing == 0
end

---@param run { run: string, uri: string, lemma: string, status: string, seconds: number }
function M.set_run(run)
  active_runs[run.run] = run.status == "running" and run or nil
  vim.cmd.redrawstatus()
end

--- Forgets a buffer that has lost its server.
---@param buf integer
function M.forget(buf)
  progress[buf] = nil
  if vim.api.nvim_buf_is_valid(buf) then
    vim.api.nvim_buf_clear_namespace(buf, namespace, 0, -1)
    local uri = vim.uri_from_bufnr(buf)
    for id, run in pairs(active_runs) do
      active_runs[id] = run.uri ~= uri and run or nil
    end
  end
end

---@param buf integer
---@return string
function M.summary(buf)
  local parts, now = {}, progress[buf]
  if now and now.mode == "manual" then
    table.insert(parts, "manual")
  end
  if now and #now.processing > 0 then
    table.insert(parts, "checking")
  end
  for _, run in pairs(active_runs) do
    table.insert(parts, ("proving %s (%d s)"):format(run.lemma, run.seconds))
  end
  return table.concat(parts, " · ")
end

return M
