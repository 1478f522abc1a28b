// The names of sets, materials and the like. Without double quotes, their case and their blanks mean nothing. Within
// quotes both count (Abaqus Analysis User's Guide 1.2.1).
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "host/support/text.hpp"

namespace highfill {

/// The same text for all ways of writing one name.
std::string name_from(std::string_view text);

std::string unquoted(std::string_view text);

/// Whether two names differ at most in case and blanks.
bool spelt_alike(std::string_view a, std::string_view b);

/// The entry with this name. Failing that, the entry that is spelt alike, if all such have one name.
template <class Map>
auto find_named(Map& map, std::string const& name) {
  auto found = map.find(name);
  if (found != map.end()) return found;
  for (auto entry = map.begin(); entry != map.end(); ++entry) {
    if (!spelt_alike(entry->first, name)) continue;
    if (found != map.end() && found->first != entry->first) return map.end();
    found = entry;
  }
  return found;
}

/// How results show a name that was written so: in capitals, unless that could mean two in the map.
template <class Map>
std::string shown_name(Map const& map, std::string_view written) {
  std::string const name = name_from(written);
  auto const alike =
      std::count_if(map.begin(), map.end(), [&](auto const& entry) { return spelt_alike(entry.first, name); });
  return alike > 1 ? name : upper_case(unquoted(written));
}

}  // namespace highfill
