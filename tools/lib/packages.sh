# shellcheck shell=bash
# Installs Debian packages and the Python test environment. Sourced by the scripts in tools/.

cache_dir="${HIGHFILL_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/highfill}"

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

# need_packages NAME...: installs those that are missing, after saying which.
need_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not a Debian system, so nothing is installed. The build needs the likes of: $*"
    return
  fi
  local package missing=()
  for package in "$@"; do
    if [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" != installed ]; then
      missing+=("$package")
    fi
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  echo "Installing with apt-get: ${missing[*]}"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
}

# need_python REQUIREMENTS: sets $python to a private environment that holds them.
need_python() {
  local environment
  environment="$cache_dir/python-$(sha256sum <"$1" | cut -c1-12)"
  python="$environment/bin/python"
  [ ! -e "$environment/complete" ] || return 0
  need_packages python3-venv
  echo "Installing with pip into $environment: $(grep -v '^#' "$1" | xargs)"
  "$(PATH="/usr/bin:$PATH" command -v python3)" -m venv --clear "$environment"
  "$python" -m pip install --quiet --disable-pip-version-check -r "$1"
  touch "$environment/complete"
}
