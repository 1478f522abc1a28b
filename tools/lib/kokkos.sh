# shellcheck shell=bash
# Provides Kokkos with its OpenMP back end. Debian's binary package has only the Serial one, so
# where the site names no Kokkos of its own, Debian's source package is built into the user's cache.
# Sourced after packages.sh.

# Downloads the source package with a private apt set-up, so that the system's is untouched.
fetch_kokkos_source() {
  local work="$cache_dir/apt" source="$1"
  [ ! -e "$source/CMakeLists.txt" ] || return 0
  need_packages xz-utils
  rm -rf "$work"
  mkdir -p "$work/lists/partial" "$work/cache/archives/partial" "$work/download" "$work/unpacked"
  # shellcheck disable=SC2016  # apt expands these
  local format='deb-src $(REPO_URI) $(RELEASE) $(COMPONENT)'
  if [ -z "$(apt-get indextargets --format "$format" 'Identifier: Packages')" ]; then as_root apt-get update -qq; fi
  apt-get indextargets --format "$format" 'Identifier: Packages' 'Origin: Debian' | sort -u >"$work/sources.list"
  if [ ! -s "$work/sources.list" ]; then
    echo "No Debian archive to take Kokkos from. Install Kokkos with OpenMP and set Kokkos_ROOT." >&2
    return 1
  fi
  local private=(-qq -o "Dir::Etc::SourceList=$work/sources.list" -o Dir::Etc::SourceParts=-
    -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work/cache" -o "APT::Sandbox::User=$(id -un)")
  echo "Downloading Debian's source of Kokkos (in trilinos, about 170 MB)"
  apt-get "${private[@]}" update
  (cd "$work/download" && apt-get "${private[@]}" source --download-only trilinos >/dev/null)
  tar -xf "$work"/download/trilinos_*.orig.tar.* -C "$work/unpacked" --strip-components=2 \
    --wildcards --no-wildcards-match-slash '*/packages/kokkos'
  mv "$work/unpacked/kokkos" "$source"
  rm -rf "$work"
}

# need_kokkos: sets Kokkos_ROOT, unless the site has.
need_kokkos() {
  [ -z "${Kokkos_ROOT:-}" ] || return 0
  local source="$cache_dir/kokkos-source" build="$cache_dir/kokkos-build"
  export Kokkos_ROOT="$cache_dir/kokkos-openmp"
  [ ! -e "$Kokkos_ROOT/complete" ] || return 0
  fetch_kokkos_source "$source"
  echo "Building Kokkos with OpenMP into $Kokkos_ROOT"
  rm -rf "$build"
  if ! {
    cmake -S "$source" -B "$build" -G Ninja -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD=17 \
      -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_INSTALL_PREFIX="$Kokkos_ROOT" -DKokkos_ENABLE_OPENMP=ON &&
      cmake --build "$build" --target install
  } >"$build.log" 2>&1; then
    cat "$build.log" >&2
    return 1
  fi
  rm -rf "$build" "$build.log"
  touch "$Kokkos_ROOT/complete"
}
