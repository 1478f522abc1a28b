// XXH3 of 64 bits.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "host/storage/binary_file.hpp"

namespace highfill {

class Checksum {
 public:
  Checksum();
  Checksum(Checksum&&) noexcept;
  Checksum& operator=(Checksum&&) noexcept;
  ~Checksum();

  Checksum& add(void const* data, std::size_t bytes);
  Checksum& add(std::string_view text) { return add(text.data(), text.size()); }

  /// From this byte to the end.
  Checksum& add(BinaryFile const& file, std::uint64_t first = 0);

  /// Of all that has been added so far.
  std::uint64_t value() const;
  std::string hex() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace highfill
