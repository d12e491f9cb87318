--- :checkhealth ecls
local M = {}

local DOCTOR_TIMEOUT_MS = 60000

function M.check()
  local health = vim.health or require("health")
  if vim.fn.has("nvim-0.10") == 0 then
    health.report_error("Checking proofs needs Neovim 0.10 or later.")
    return
  end
  local server = require("ecls.server")

  health.start("Options")
  local _, problems = require("ecls.config").get()
  for _, problem in ipairs(problems) do
    health.error(problem, ":help ecls-options")
  end
  if #problems == 0 then
    health.ok("All options are valid.")
  end

  health.start("ecls doctor")
  local command = server.command_line("doctor")
  if vim.fn.executable(command[1]) == 0 then
    health.error(server.missing:format(command[1]))
    return
  end
  local doctor = vim.system(command, { text = true }):wait(DOCTOR_TIMEOUT_MS)
  local report = doctor.code == 0 and health.ok or health.error
  report(vim.fn.exepath(command[1]) .. "\n" .. vim.trim(doctor.stdout .. doctor.stderr))
end

return M
