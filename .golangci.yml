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
        # Inside the server: lsp > feature > runs > session > client > text.
        lsp-text:
          files: ["**/lsp/internal/text/**"]
          deny:
            - {pkg: ecls/lsp/internal/client, desc: client is above text}
            - {pkg: ecls/lsp/internal/session, desc: session is above text}
            - {pkg: ecls/lsp/internal/runs, desc: runs is above text}
            - {pkg: ecls/lsp/internal/feature, desc: feature is above text}
            - {pkg: ecls/lsp/internal/rpc, desc: rpc is above text}
            - {pkg: ecls/ecbridge, desc: the session owns the engines}
            - {pkg: ecls/agentd, desc: searches belong to runs}
        lsp-client:
          files: ["**/lsp/internal/client/**"]
          deny:
            - {pkg: ecls/lsp/internal/session, desc: session is above client}
            - {pkg: ecls/lsp/internal/runs, desc: runs is above client}
            - {pkg: ecls/lsp/internal/feature, desc: feature is above client}
            - {pkg: ecls/ecbridge, desc: the session owns the engines}
            - {pkg: ecls/agentd, desc: searches belong to runs}
        lsp-session:
          files: ["**/lsp/internal/session/**"]
          deny:
            - {pkg: ecls/lsp/internal/runs, desc: runs is above session}
            - {pkg: ecls/lsp/internal/feature, desc: feature is above session}
            - {pkg: ecls/agentd, desc: searches belong to runs}
        lsp-runs:
          files: ["**/lsp/internal/runs/**"]
          deny:
            - {pkg: ecls/lsp/internal/feature, desc: feature is above runs}
formatters:
  enable: [gofmt]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
