--- The names of the actions and their default keys. It loads nothing else, so start-up stays quick.
local M = {}

---@type { name: string, key: string?, summary: string }[]
M.actions = {
  { name = "goals", key = "g", summary = "Show or hide the goals" },
  { name = "prove", key = "p", summary = "Prove this lemma" },
  { name = "prove-goal", key = "G", summary = "Prove the goal at the cursor" },
  { name = "prove-all", key = "P", summary = "Prove all admitted lemmas" },
  { name = "repair", summary = "Repair this proof" },
  { name = "minimize", summary = "Minimize this smt call" },
  { name = "agent", key = "A", summary = "Choose the agent" },
  { name = "cancel", key = "x", summary = "Cancel all searches" },
  { name = "runs", key = "r", summary = "Show search trees and reports" },
  { name = "fix", key = "f", summary = "Choose a quick fix or a code action" },
  { name = "try", key = "t", summary = "Try a tactic without editing" },
  { name = "print", key = "i", summary = "Print a definition" },
  { name = "search", key = "s", summary = "Search for lemmas" },
  { name = "locate", key = "l", summary = "Locate a name" },
  { name = "interrupt", key = "c", summary = "Interrupt the checker" },
  { name = "restart", key = "R", summary = "Restart the checker" },
  { name = "next", key = "n", summary = "Check the next sentence" },
  { name = "back", key = "u", summary = "Retract the last sentence" },
  { name = "to-cursor", key = "<CR>", summary = "Check up to the cursor" },
  { name = "to-end", key = "b", summary = "Check the whole buffer" },
  { name = "mode", key = "m", summary = "Switch between continuous and manual checking" },
}

--- Maps the default keys, except where the user has mapped the action or the key.
---@param buf integer
---@param prefix string
function M.map(buf, prefix)
  vim.api.nvim_buf_call(buf, function()
    for _, action in ipairs(M.actions) do
      local plug = ("<Plug>(ecls-%s)"):format(action.name)
      if action.key and vim.fn.hasmapto(plug, "n") == 0 and vim.fn.maparg(prefix .. action.key, "n") == "" then
        vim.keymap.set("n", prefix .. action.key, plug, { buffer = buf, desc = action.summary })
      end
    end
  end)
end

return M
