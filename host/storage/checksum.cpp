#include "host/storage/checksum.hpp"

#define XXH_INLINE_ALL
#include <fmt/format.h>
#include <xxhash.h>

#include <algorithm>
#include <vector>

namespace highfill {

static_assert(XXH_VERSION_NUMBER >= 800, "XXH3 gives other values before xxHash 0.8");

struct Checksum::State {
  XXH3_state_t own{};
};

Checksum::Checksum() : state_(std::make_unique<State>()) { XXH3_64bits_reset(&state_->own); }
Checksum::Checksum(Checksum&&) noexcept = default;
Checksum& Checksum::operator=(Checksum&&) noexcept = default;
Checksum::~Checksum() = default;

Checksum& Checksum::add(void const* data, std::size_t bytes) {
  if (bytes > 0) XXH3_64bits_update(&state_->own, data, bytes);
  return *this;
}

Checksum& Checksum::add(BinaryFile const& file, std::uint64_t first) {
  std::vector<char> piece(std::size_t{1} << 18);
  for (std::uint64_t at = first, end = file.size(); at < end; at += piece.size()) {
    piece.resize(std::min<std::uint64_t>(piece.size(), end - at));
    file.read(at, piece.data(), piece.size());
    add(piece.data(), piece.size());
  }
  return *this;
}

std::uint64_t Checksum::value() const { return XXH3_64bits_digest(&state_->own); }

std::string Checksum::hex() const { return fmt::format("{:016x}", value()); }

}  // namespace highfill
