// Text as people save it, and names as they type them.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace highfill {

inline bool is_blank(char c) { return c == ' ' || c == '\t'; }

inline std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

inline bool starts_with(std::string_view text, std::string_view start) { return text.substr(0, start.size()) == start; }

/// The parts, trimmed. Nothing follows a last comma.
std::vector<std::string_view> between_commas(std::string_view text);

/// ASCII letters only.
std::string upper_case(std::string_view text);

bool is_ascii(std::string_view text);

/// Empty if the bytes are not valid in that encoding.
std::optional<std::string> convert_to_utf8(std::string_view bytes, char const* encoding);

/// Bytes that are not UTF-8 are read as GBK, and failing that as Latin-1.
std::string as_utf8(std::string_view bytes);

/// A finite number in C or Fortran spelling (1.d-3, 1.5-3), whatever the locale.
std::optional<double> parse_real(std::string_view text);
std::optional<int> parse_integer(std::string_view text);

/// "; did you mean X?" for the nearest of the known names, or nothing if none is near.
std::string suggestion(std::string_view name, std::vector<std::string> const& known);

template <class Map>
std::vector<std::string> keys_of(Map const& map) {
  std::vector<std::string> keys;
  keys.reserve(map.size());
  for (auto const& entry : map) keys.push_back(entry.first);
  return keys;
}

/// For people: 1,234,567; 1.5 GB; 2 min 05 s.
std::string grouped(long long count);
std::string bytes_text(double bytes);
std::string duration_text(double seconds);

}  // namespace highfill
