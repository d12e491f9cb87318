version: "2"
run:
  build-tags: [corpus, bench]
  allow-parallel-runners: true
linters:
  default: standard
  enable: [depguard, errorlint, misspell, nilerr, nolintlint, unconvert]
  exclusions:
    presets: [std-error-handling]
  settings:
    misspell:
      ignore-rules: [targetted, occurence] # as in EasyCrypt's messages
    staticcheck:
      # Errors are shown to users as they stand, and some begin with "EasyCrypt" or are whole sentences.
      checks: [all, -ST1005, -ST1003, -QF1008]
    depguard:
      # Imports go one way: cmd > lsp > agentd > ecbridge > compiler.
      rules:
        compiler:
          files: ["**/compiler/**", "!$test"]
          deny:
            - {pkg: ecls/ecbridge, desc: the compiler is the lowest layer}
            - {pkg: ecls/agentd, desc: the compiler is the lowest layer}
            - {pkg: ecls/lsp, desc: the compiler is the lowest layer}
            - {pkg: os/exec, desc: the compiler starts no process}
        ecbridge:
          files: ["**/ecbridge/**", "!$test"]
          deny:
            - {pkg: ecls/agentd, desc: agentd is above ecbridge}
            - {pkg: ecls/lsp, desc: lsp is above ecbridge}
        agentd:
          files: ["**/agentd/**", "!$test"]
          deny:
            - {pkg: ecls/lsp, desc: lsp is above agentd}
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
