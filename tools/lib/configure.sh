# shellcheck shell=bash
# Sourced from the project's root by the scripts in tools/.

# shellcheck source=tools/lib/packages.sh
. tools/lib/packages.sh
# shellcheck source=tools/lib/kokkos.sh
. tools/lib/kokkos.sh

export CMAKE_BUILD_PARALLEL_LEVEL="${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"

# configure [CMAKE_ARGUMENT...]: installs what the build needs, and sets up build/.
configure() {
  need_packages g++ cmake ninja-build ccache libhdf5-dev libfmt-dev libspdlog-dev libcli11-dev \
    libtomlplusplus-dev nlohmann-json3-dev libeigen3-dev libgtest-dev libgmock-dev
  need_kokkos
  local generator=(-G Ninja)
  [ ! -e build/CMakeCache.txt ] || generator=()
  cmake -S . -B build "${generator[@]}" --log-level=WARNING "$@"
}
