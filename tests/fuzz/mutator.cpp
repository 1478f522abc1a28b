// Random bytes seldom leave a deck that gets past its first checks, so most changes are of one number or one line.
#include <algorithm>
#include <cstdint>
#include <random>
#include <string>

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t most, unsigned seed) {
  constexpr char const* kNumbers[] = {"",      "0",      "1",      "-1",         "2",          "3",          "7",
                                      "0.5",   "1e-9",   "1e9",    "1e30",       "1e-30",      "1e99",       "1e-99",
                                      "1e308", "-1e308", "1e-308", "2147483647", "2000000000", "-2147483648"};
  std::minstd_rand random(seed);
  unsigned const kind = random() % 8;
  if (size == 0 || kind < 2) return LLVMFuzzerMutate(data, size, most);
  std::string text(data, data + size);
  auto const line_at = [&](std::size_t at) {
    std::size_t const start = at == 0 ? 0 : text.rfind('\n', at - 1) + 1;
    return std::pair(start, std::min(text.find('\n', at), text.size() - 1) + 1 - start);
  };
  auto const [start, length] = line_at(random() % size);
  if (std::size_t const digit = text.find_first_of("0123456789", random() % size); kind > 3 && digit < size) {
    std::size_t const first = text.find_last_not_of("0123456789.+-e", digit) + 1;
    text.replace(first, text.find_first_not_of("0123456789.+-e", digit) - first,
                 kNumbers[random() % std::size(kNumbers)]);
  } else if (kind == 2) {
    text.erase(start, length);
  } else {
    text.insert(line_at(random() % size).first, text.substr(start, length));
  }
  return text.copy(reinterpret_cast<char*>(data), most);
}
