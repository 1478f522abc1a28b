// *PARAMETER, and <name> in the lines of a deck.
#pragma once

#include <optional>
#include <set>

#include "host/deck/syntax/expression.hpp"
#include "host/support/diagnostics.hpp"

namespace highfill {

class Parameters {
 public:
  /// Takes a data line of *PARAMETER.
  void define(std::string_view line, Location where);
  void finish(Location where);

  /// The result is valid until the next call. A name that is not defined is reported and reads as 1.
  std::string_view substituted(std::string_view line, Location where, Diagnostics& diagnostics);

  /// A name stands for its last value in the whole deck. If that came after a use, this returns true, and a second pass
  /// over the deck has the last values.
  bool start_again();

 private:
  void assign(std::string_view text);

  NamedValues values_;
  std::optional<NamedValues> last_values_;
  std::set<std::string, std::less<>> used_;
  bool stale_ = false;
  std::string continued_, line_;
};

}  // namespace highfill
