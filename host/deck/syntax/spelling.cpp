#include "host/deck/syntax/spelling.hpp"

namespace highfill {

namespace {

char capital(char letter) { return letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter; }

}  // namespace

std::string name_from(std::string_view text) {
  std::string name;
  bool quoted = false;
  for (char const letter : text) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (quoted || !is_blank(letter)) {
      name += quoted ? letter : capital(letter);
    }
  }
  return name;
}

std::string unquoted(std::string_view text) {
  std::string bare(text);
  bare.erase(std::remove(bare.begin(), bare.end(), '"'), bare.end());
  return bare;
}

bool spelt_alike(std::string_view a, std::string_view b) {
  for (;; a.remove_prefix(1), b.remove_prefix(1)) {
    a = trimmed(a);
    b = trimmed(b);
    if (a.empty() || b.empty()) return a.empty() && b.empty();
    if (capital(a[0]) != capital(b[0])) return false;
  }
}

}  // namespace highfill
