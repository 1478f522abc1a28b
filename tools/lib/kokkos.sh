# shellcheck shell=bash
# Provides Kokkos with OpenMP or CUDA. Debian's binary package has only the Serial back end, so
# where the site names no Kokkos of its own, Debian's source package is built into the user's cache.

# shellcheck source=tools/lib/packages.sh
. tools/lib/packages.sh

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

# replace_in FILE FROM TO: a fixed string, which must be there.
replace_in() {
  local text
  text="$(<"$1")"
  if [[ "$text" != *"$2"* ]]; then
    echo "Kokkos's $1 is not as expected. Install Kokkos with CUDA and set HIGHFILL_CUDA_KOKKOS." >&2
    return 1
  fi
  printf '%s\n' "${text/"$2"/"$3"}" >"$1"
}

# adapt_to_cuda SOURCE ARCH: Kokkos 3.4 predates CUDA 12 and every GPU after Ampere.
adapt_to_cuda() {
  local cuda="$1/core/src/Cuda"
  replace_in "$1/bin/nvcc_wrapper" 'default_arch="sm_35"' "default_arch=\"sm_$2\""
  replace_in "$cuda/Kokkos_Cuda_Half.hpp" '#ifdef KOKKOS_ENABLE_CUDA' '#if 0'
  if [ "$(nvcc --version | sed -n 's/.*release \([0-9]*\).*/\1/p')" -ge 13 ]; then
    replace_in "$cuda/Kokkos_CudaSpace.cpp" 'bytes, space.cuda_device(),' \
      'bytes, (cudaMemLocation{cudaMemLocationTypeDevice, space.cuda_device()}), 0,'
    replace_in "$cuda/Kokkos_Cuda_Graph_Impl.hpp" '&cuda_node, 1)' '&cuda_node, nullptr, 1)'
  fi
  # The architecture goes by Ampere's name, with its smallest share of shared memory.
  replace_in "$1/cmake/kokkos_arch.cmake" 'AMPERE80  sm_80' "AMPERE80  sm_$2"
  if [ "$2" -gt 86 ]; then replace_in "$cuda/Kokkos_Cuda_BlockSize_Deduction.hpp" 'case 86:' "case $2:"; fi
}

# need_kokkos [CUDA_ARCH]: sets $kokkos to an installed Kokkos, which is the site's own if it names one.
need_kokkos() {
  local arch="${1:-}" source="$cache_dir/kokkos-source" work="$cache_dir/kokkos-work" options=(-DKokkos_ENABLE_OPENMP=ON)
  if [ -z "$arch" ]; then kokkos="${Kokkos_ROOT:-}"; else kokkos="${HIGHFILL_CUDA_KOKKOS:-}"; fi
  [ -z "$kokkos" ] || return 0
  kokkos="$cache_dir/kokkos-openmp"
  [ -z "$arch" ] || kokkos="$cache_dir/kokkos-sm_$arch-cuda-$(nvcc --version | sed -n 's/.*release \([0-9.]*\).*/\1/p')"
  [ ! -e "$kokkos/complete" ] || return 0

  fetch_kokkos_source "$source"
  echo "Building Kokkos into $kokkos"
  rm -rf "$work"
  cp -r "$source" "$work"
  if [ -n "$arch" ]; then
    adapt_to_cuda "$work" "$arch"
    options+=(-DKokkos_ENABLE_CUDA=ON -DKokkos_ENABLE_CUDA_LAMBDA=ON -DKokkos_ENABLE_CUDA_CONSTEXPR=ON
      -DKokkos_ARCH_AMPERE80=ON -DCMAKE_CXX_COMPILER="$work/bin/nvcc_wrapper")
  fi
  if ! {
    cmake -S "$work" -B "$work/build" -G Ninja -DCMAKE_BUILD_TYPE=Release -DCMAKE_CXX_STANDARD=17 \
      -DCMAKE_POSITION_INDEPENDENT_CODE=ON -DCMAKE_INSTALL_PREFIX="$kokkos" "${options[@]}" &&
      cmake --build "$work/build" --target install
  } >"$work.log" 2>&1; then
    cat "$work.log" >&2
    return 1
  fi
  rm -rf "$work" "$work.log"
  touch "$kokkos/complete"
}
