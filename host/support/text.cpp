#include "host/support/text.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <numeric>

namespace highfill {
namespace {

template <class Number>
std::optional<Number> parse_whole(std::string_view text) {
  if (text.size() > 1 && text[0] == '+' && text[1] != '-') text.remove_prefix(1);
  Number value{};
  auto const [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return value;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (char const letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      std::size_t const best = std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)});
      diagonal = row[j];
      row[j] = best;
    }
  }
  return row.back();
}

}  // namespace

std::vector<std::string_view> between_commas(std::string_view text) {
  std::vector<std::string_view> parts;
  while (!trimmed(text).empty()) {
    std::size_t const comma = std::min(text.find(','), text.size());
    parts.push_back(trimmed(text.substr(0, comma)));
    text.remove_prefix(std::min(comma + 1, text.size()));
  }
  return parts;
}

std::string upper_case(std::string_view text) {
  std::string upper(text);
  for (char& c : upper) {
    if (c >= 'a' && c <= 'z') c = static_cast<char>(c - 'a' + 'A');
  }
  return upper;
}

bool is_ascii(std::string_view text) {
  std::uint64_t bits = 0;
  for (std::uint64_t word = 0; text.size() >= 8; text.remove_prefix(8), bits |= word)
    std::memcpy(&word, text.data(), 8);
  for (char const c : text) bits |= static_cast<unsigned char>(c);
  return (bits & 0x8080808080808080) == 0;
}

std::optional<std::string> convert_to_utf8(std::string_view bytes, char const* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) return std::nullopt;
  std::string text(2 * bytes.size() + 4, '\0');
  char* from = const_cast<char*>(bytes.data());  // iconv does not write through it
  char* to = text.data();
  std::size_t from_left = bytes.size(), to_left = text.size();
  bool const valid = iconv(converter, &from, &from_left, &to, &to_left) != static_cast<std::size_t>(-1);
  iconv_close(converter);
  if (!valid) return std::nullopt;
  text.resize(text.size() - to_left);
  return text;
}

std::string as_utf8(std::string_view bytes) {
  if (is_ascii(bytes)) return std::string(bytes);
  for (char const* encoding : {"UTF-8", "GB18030", "ISO-8859-1"}) {
    if (auto text = convert_to_utf8(bytes, encoding)) return *text;
  }
  return std::string(bytes);
}

std::optional<double> parse_real(std::string_view text) {
  std::optional<double> value = parse_whole<double>(text);
  if (!value) {
    std::string respelt(text);
    std::size_t const mark = respelt.find_first_of("dD+-", 1);
    if (mark == std::string::npos) return std::nullopt;
    respelt.replace(mark, respelt[mark] == '+' || respelt[mark] == '-' ? 0 : 1, "e");
    value = parse_whole<double>(respelt);
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

std::optional<int> parse_integer(std::string_view text) { return parse_whole<int>(text); }

std::string suggestion(std::string_view name, std::vector<std::string> const& known) {
  std::string const* nearest = nullptr;
  std::size_t least = name.size() < 3 ? 1 : name.size() < 5 ? 2 : 3;
  for (std::string const& candidate : known) {
    if (std::max(name.size(), candidate.size()) - std::min(name.size(), candidate.size()) >= least) continue;
    std::size_t const distance = edit_distance(upper_case(name), upper_case(candidate));
    if (distance >= least) continue;
    least = distance;
    nearest = &candidate;
  }
  return nearest == nullptr ? "" : "; did you mean " + *nearest + "?";
}

std::string grouped(long long count) {
  std::string digits = std::to_string(count);
  for (int at = static_cast<int>(digits.size()) - 3; at > 0; at -= 3) digits.insert(at, ",");
  return digits;
}

std::string bytes_text(double bytes) {
  return bytes >= 1e9 ? fmt::format("{:.2f} GB", bytes / 1e9) : fmt::format("{:.1f} MB", bytes / 1e6);
}

std::string duration_text(double seconds) {
  if (seconds < 59.95) return fmt::format("{:.1f} s", seconds);
  long long const whole = std::llround(std::min(seconds, 1e15));
  return whole < 3600 ? fmt::format("{} min {:02} s", whole / 60, whole % 60)
                      : fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

}  // namespace highfill
