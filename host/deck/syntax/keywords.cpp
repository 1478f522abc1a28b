#include "host/deck/syntax/keywords.hpp"

#include <algorithm>
#include <map>
#include <optional>

#include "host/support/text.hpp"

namespace highfill {
namespace {

/// What is left of a name in capitals after these letters, whatever blanks it has; nothing if it starts otherwise.
std::optional<std::string_view> after_letters(std::string_view name, std::string_view letters) {
  for (char const letter : letters) {
    name = trimmed(name);
    if (name.empty() || name[0] != letter) return std::nullopt;
    name.remove_prefix(1);
  }
  return name;
}

}  // namespace

std::string squeezed(std::string_view text) {
  std::string result = upper_case(text);
  result.erase(std::remove_if(result.begin(), result.end(), is_blank), result.end());
  return result;
}

int match_name(std::string_view text, std::vector<std::string_view> const& names) {
  constexpr std::size_t kShortest = 3;
  std::string const wanted = squeezed(text);
  int found = -1, starts = 0;
  for (int i = 0; i < static_cast<int>(names.size()); ++i) {
    std::optional<std::string_view> const rest = after_letters(names[i], wanted);
    if (rest && rest->empty()) return i;
    if (!rest || wanted.size() < kShortest) continue;
    found = i;
    ++starts;
  }
  return starts == 1 ? found : -1;
}

Keyword const* find_keyword(std::string_view text) {
  static auto const by_name = [] {  // some decks have a keyword line for each element
    std::map<std::string, Keyword const*> all;
    for (Keyword const& keyword : keywords()) all[squeezed(keyword.name)] = &keyword;
    return all;
  }();
  if (auto const found = by_name.find(squeezed(text)); found != by_name.end()) return found->second;
  std::vector<std::string_view> names;
  for (Keyword const& keyword : keywords()) names.push_back(keyword.name);
  int const index = match_name(text, names);
  return index < 0 ? nullptr : &keywords()[index];
}

std::vector<std::string_view> parameters_of(Keyword const& keyword) { return between_commas(keyword.parameters); }

std::vector<std::string> supported_keywords() {
  std::vector<std::string> names;
  for (Keyword const& keyword : keywords()) {
    if (keyword.supported) names.push_back("*" + std::string(keyword.name));
  }
  return names;
}

}  // namespace highfill
