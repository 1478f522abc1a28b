# shellcheck shell=bash
# Sourced from the project's root by the scripts in tools/.

# shellcheck source=tools/lib/kokkos.sh
. tools/lib/kokkos.sh

export CMAKE_BUILD_PARALLEL_LEVEL="${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}"

# configure_in FOLDER CUDA_ARCH [CMAKE_ARGUMENT...]: installs what the build needs, and sets it up.
configure_in() {
  need_packages g++ gfortran cmake ninja-build ccache libhdf5-dev libfmt-dev libspdlog-dev libcli11-dev \
    libtomlplusplus-dev nlohmann-json3-dev libeigen3-dev libthrust-dev libgtest-dev libgmock-dev \
    libxxhash-dev libpng-dev libqhull-dev qhull-bin libopenmpi-dev openmpi-bin libmetis-dev
  need_kokkos "$2"
  local generator=(-G Ninja)
  [ ! -e "$1/CMakeCache.txt" ] || generator=()
  cmake -S . -B "$1" "${generator[@]}" --log-level=WARNING -UKokkos_DIR -UHIGHFILL_NVCC_WRAPPER -DKokkos_ROOT="$kokkos" \
    -DHIGHFILL_MPI=ON -DHIGHFILL_WARNINGS_AS_ERRORS="${CI:-OFF}" "${@:3}"
}

configure() { configure_in build "" "$@"; }

# Sets $python too.
need_test_tools() {
  need_packages gmsh calculix-ccx chromium qemu-user
  need_python tools/requirements.txt
}

has_nvcc() {
  command -v nvcc >/dev/null || PATH="$PATH:${CUDA_HOME:-/usr/local/cuda}/bin"
  command -v nvcc >/dev/null
}

# The compute capability of this machine's first GPU, without its dot; 80 (A100) if it has none.
detected_cuda_arch() {
  local arch
  arch="$(nvidia-smi --query-gpu=compute_cap --format=csv,noheader 2>/dev/null | head -n 1 | tr -d '. ' || true)"
  if [[ "$arch" =~ ^[0-9]+$ ]]; then echo "$arch"; else echo 80; fi
}
