// Arithmetic in Python's syntax, as *PARAMETER has it.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace highfill {

struct Value {
  enum class Kind { kInteger, kReal, kText };

  Kind kind = Kind::kReal;
  double number = 0;
  std::string text;

  std::string spelt() const;
};

using NamedValues = std::map<std::string, Value, std::less<>>;

/// Takes one expression off the front of the text. Throws InputError.
Value take_expression(std::string_view& text, NamedValues const& known);

/// Takes a name off the front of the text, if one is there.
std::string_view take_name(std::string_view& text);

}  // namespace highfill
