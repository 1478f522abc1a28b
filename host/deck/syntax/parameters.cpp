#include "host/deck/syntax/parameters.hpp"

#include <fmt/format.h>

#include <utility>

#include "host/support/errors.hpp"
#include "host/support/text.hpp"

namespace highfill {

void Parameters::define(std::string_view line, Location where) {
  continued_ += line;
  if (line.back() == '\\' && line.find('#') == std::string_view::npos) return continued_.pop_back();
  finish(where);
}

void Parameters::finish(Location where) try { assign(std::exchange(continued_, {})); } catch (InputError const& error) {
  throw Problem(where, "*PARAMETER", error.what());
}

void Parameters::assign(std::string_view text) {
  if (starts_with(text, "import math") || starts_with(text, "from math ")) return;
  while (!(text = trimmed(text)).empty() && text[0] != '#') {
    std::string const name(take_name(text));
    if (name.empty() || !starts_with(text, "=")) throw InputError("the line should read: name = expression");
    text.remove_prefix(1);
    stale_ = stale_ || used_.count(name) > 0;
    try {
      Value value = take_expression(text, values_);
      values_[name] = std::move(value);
    } catch (InputError const&) {
      values_.emplace(name, Value{Value::Kind::kReal, 1, {}});  // so that its uses raise no second error
      throw;
    }
    if (starts_with(text, ";")) {
      text.remove_prefix(1);
    } else if (!text.empty() && text[0] != '#') {
      throw InputError(fmt::format("\"{}\" follows the expression; write powers as 2**3 and exponents as 1e3",
                                   as_utf8(text.substr(0, 30))));
    }
  }
}

std::string_view Parameters::substituted(std::string_view line, Location where, Diagnostics& diagnostics) {
  if (line.find('<') == std::string_view::npos) return line;
  NamedValues const& values = last_values_ ? *last_values_ : values_;
  line_.clear();
  for (bool quoted = false; !line.empty();) {
    char const next = line[0];
    quoted = quoted != (next == '"');
    line.remove_prefix(1);
    std::string_view rest = line;
    std::string_view const name = next == '<' && !quoted ? take_name(rest) : "";
    if (name.empty() || !starts_with(rest, ">")) {
      line_ += next;
      continue;
    }
    used_.emplace(name);
    auto const found = values.find(name);
    if (found == values.end())
      diagnostics.error(
          {where, "", fmt::format("no *PARAMETER defines <{}>; define it, and mind its upper and lower case", name)});
    line_ += found == values.end() ? "1" : found->second.spelt();
    line = rest.substr(1);
  }
  return line_;
}

bool Parameters::start_again() {
  if (!stale_ || last_values_) return false;
  last_values_ = std::exchange(values_, {});
  return true;
}

}  // namespace highfill
