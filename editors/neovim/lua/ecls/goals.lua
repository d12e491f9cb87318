--- Keeps the goal panel in step with the cursor.
local pane = require("ecls.pane").goals
local server = require("ecls.server")
local status = require("ecls.status")

local M = {}

local SETTLE_MS = 30 -- for the cursor to come to rest
local PATIENCE_MS = 150 -- before an answer counts as late; less would flicker
local CONTENT_MODIFIED = -32801

local settle, patience = assert(vim.uv.new_timer()), assert(vim.uv.new_timer())
local cancel = function() end
local waiting = false
---@type integer? The source window whose cursor is followed.
local followed

--- Redraws the title, which also carries the progress of searches.
function M.retitle()
  local outdated = pane.buf and vim.api.nvim_buf_is_valid(pane.buf) and vim.b[pane.buf].ecls_outdated
  local summary = pane.source and status.summary(pane.source) or ""
  pane:title((outdated and "Goals (out of date)" or "Goals") .. (summary ~= "" and " · " .. summary or ""))
end

---@param outdated boolean
local function mark(outdated)
  local buf = pane:buffer()
  vim.b[buf].ecls_outdated = outdated
  M.retitle()
  -- Changing a mark redraws the buffer, and so applies or lifts the fading.
  local namespace = vim.api.nvim_create_namespace("ecls.outdated")
  vim.api.nvim_buf_set_extmark(buf, namespace, 0, 0, {
    id = 1,
    end_row = vim.api.nvim_buf_line_count(buf),
    hl_group = "EclsPanel",
    strict = false,
  })
end

local function ask()
  if not (followed and vim.api.nvim_win_is_valid(followed) and pane:window()) then
    return
  end
  local buf = vim.api.nvim_win_get_buf(followed)
  if not server.client(buf) then
    return
  end
  cancel()
  waiting = true
  local params = vim.tbl_extend("force", server.place(followed), { width = pane:width(), resources = true })
  cancel = server.request(buf, "easycrypt/goalView", params, function(view)
    waiting = false
    pane:paint(buf, view.lines)
    mark(false)
  end, function(err)
    if err.code ~= CONTENT_MODIFIED then
      waiting = false
      pane:paint_text(buf, err.message, "warning")
      mark(false)
    end
  end)
  patience:start(PATIENCE_MS, 0, vim.schedule_wrap(function()
    if waiting then
      mark(true)
    end
  end))
end

--- Asks for the goals again, soon.
function M.refresh()
  if vim.bo.filetype == "easycrypt" then
    followed = vim.api.nvim_get_current_win()
  end
  settle:start(SETTLE_MS, 0, vim.schedule_wrap(ask))
end

function M.open()
  pane:open()
  M.retitle()
  M.refresh()
end

function M.toggle()
  if pane:window() then
    pane:close()
  else
    M.open()
  end
end

return M
