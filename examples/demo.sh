#!/bin/sh
# What `make demo` runs, from the top of the checkout. It changes no file.

show() {
  printf '\n$ ecls %s\n' "$*"
  bin/ecls "$@"
}

if bin/ecls doctor examples >/dev/null; then
  echo "Pad.ec has an admitted lemma, and Hop.ec has a mistake on purpose."
  show check examples
  [ $? -eq 1 ] && show prove examples/Pad.ec
else
  echo "Hop.ec has a mistake on purpose. Without EasyCrypt, ecls reports what it can tell from the text."
  show check --static examples || exit
  show doctor examples
  [ $? -eq 2 ]
fi
