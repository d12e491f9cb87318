#!/bin/sh
# Prints the licences and notices of the modules that are linked into a Go package.
set -eu

modules=$(go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' "$1")
printf '%s\n' "Go $(go env GOROOT)" "$modules" | sort -u | while read -r name dir; do
  for file in "$dir"/LICEN[CS]E* "$dir"/COPYING* "$dir"/NOTICE*; do
    if [ -f "$file" ]; then
      printf '\n==== %s ====\n\n' "$name"
      cat "$file"
    fi
  done
done
