#!/usr/bin/env bash
# Installs what the editor tests need and is not there yet.
#
#   install.sh [lint] [neovim] [emacs] [vscode]
#
# System packages come from apt, so on other systems install them by hand first.
# Everything else goes into $ECLS_EDITOR_TOOLS, outside the checkout.
set -euo pipefail

tools=${ECLS_EDITOR_TOOLS:?set it to a cache folder, or run make test-editors}
code_server_version=4.100.3
packages=()

# want COMMAND PACKAGE... asks for the packages unless the command exists.
want() {
  command -v "$1" >/dev/null || packages+=("${@:2}")
}

has_recent_neovim() {
  nvim --clean --headless -c 'if has("nvim-0.10") | quit | else | cquit | endif' 2>/dev/null
}

want_emacs() {
  want emacs emacs-nox
  emacs --batch --eval "(progn (package-initialize) (require 'eglot))" 2>/dev/null || packages+=(elpa-eglot)
}

install_packages() {
  ((${#packages[@]})) || return 0
  if ! command -v apt-get >/dev/null; then
    echo "Install these Debian packages, or their equivalents, and try again: ${packages[*]}" >&2
    exit 1
  fi
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3)
  ((EUID == 0)) || apt=(sudo "${apt[@]}")
  echo "Installing ${packages[*]}"
  # A third-party source that is out of reach must not stop the install.
  "${apt[@]}" update || true
  "${apt[@]}" install -y --no-install-recommends -o Dpkg::Options::=--force-unsafe-io "${packages[@]}" >/dev/null
}

# Debian 12 has Neovim 0.7. This unpacks Debian 13's, with its own C library,
# through a private apt state, so that the system stays as it is.
install_neovim() {
  local root=$tools/neovim state=$tools/neovim/apt
  if [[ -x $tools/bin/nvim ]] || has_recent_neovim; then return; fi
  echo "Unpacking Neovim from Debian 13"
  rm -rf "$root"
  mkdir -p "$state"/{lists,archives}/partial "$tools/bin"
  touch "$state/status"
  # The mirror is the one that this machine gets its own release from.
  local mirror
  mirror=$(apt-get indextargets --no-release-info --format '$(REPO_URI)' \
    "Release: $(. /etc/os-release && echo "$VERSION_CODENAME")" "Component: main" | sed -n 1p)
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" >"$state/sources.list"
  local apt=(apt-get -qq -o Acquire::Retries=3 -o Acquire::Languages=none -o APT::Sandbox::User="$(id -un)"
    -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state"
    -o Dir::Etc::SourceList="$state/sources.list" -o Dir::Etc::SourceParts=/dev/null)
  "${apt[@]}" update
  "${apt[@]}" install -y --download-only --no-install-recommends neovim
  for deb in "$state"/archives/*.deb; do dpkg-deb -x "$deb" "$root"; done
  rm -rf "$state"
  local libraries=("$root"/usr/lib/*-linux-gnu)
  local loader=("${libraries[0]}"/ld-linux-*)
  patchelf --set-interpreter "${loader[0]}" "$root/usr/bin/nvim"
  patchelf --force-rpath --set-rpath "${libraries[0]}" "$root/usr/bin/nvim"
  cat >"$tools/bin/nvim" <<WRAPPER
#!/bin/sh
export VIMRUNTIME='$root/usr/share/nvim/runtime' LUA_CPATH='${libraries[0]}/lua/5.1/?.so;;'
exec '$root/usr/bin/nvim' "\$@"
WRAPPER
  chmod +x "$tools/bin/nvim"
}

# code-server is VS Code behind a web page. Its install scripts download binaries
# from outside npm, so they are skipped, and the native parts are built from source.
install_code_server() {
  local root=$tools/code-server
  [[ $(cat "$root/version" 2>/dev/null) != "$code_server_version" ]] || return 0
  echo "Installing code-server $code_server_version"
  rm -rf "$root"
  mkdir -p "$root"
  local npm=(npm install --ignore-scripts --omit=dev --no-audit --no-fund --loglevel=error)
  local server=$root/node_modules/code-server
  local vscode=$server/lib/vscode
  (cd "$root" && echo '{}' >package.json && "${npm[@]}" "code-server@$code_server_version")
  (cd "$vscode" && "${npm[@]}")
  (cd "$vscode/extensions" && "${npm[@]}")
  mkdir -p "$vscode/node_modules/@vscode/ripgrep/bin"
  ln -sf "$(command -v rg)" "$vscode/node_modules/@vscode/ripgrep/bin/rg"
  npm_config_nodedir=$(dirname "$(dirname "$(readlink -f "$(command -v node)")")")
  export npm_config_nodedir JOBS=max CFLAGS=-O0 CXXFLAGS=-O0
  (cd "$root" && npm rebuild --loglevel=error argon2)
  (cd "$vscode" && npm rebuild --loglevel=error @vscode/spdlog native-watchdog @parcel/watcher)
  echo "$code_server_version" >"$root/version"
}

for part in "$@"; do
  [[ $part == lint ]] || want ps procps
  case $part in
  lint) want luacheck lua-check; want_emacs ;;
  neovim) want tmux tmux; [[ -x $tools/bin/nvim ]] || has_recent_neovim || want patchelf patchelf ;;
  emacs) want tmux tmux; want_emacs ;;
  vscode) want chromium chromium; want rg ripgrep; want g++ g++; want python3 python3 ;;
  *) echo "install.sh: unknown part '$part': choose from lint, neovim, emacs and vscode" >&2; exit 2 ;;
  esac
done
install_packages
for part in "$@"; do
  case $part in
  neovim) install_neovim ;;
  vscode) install_code_server ;;
  esac
done
