// The utility routines that Abaqus offers to user subroutines.
#pragma once

#include <string>
#include <vector>

namespace highfill {

struct Utility {
  char const* symbol;
  int arguments;  // with the hidden lengths of strings
  void* function;
};

std::vector<Utility> const& utilities();

/// Thrown through the user's code when it asks for the analysis to end.
struct UserStop {};

/// Why user code last gave up, on any thread.
void complain(std::string const& reason);
std::string last_complaint();

/// Complains, and throws a UserStop.
[[noreturn]] void stop_with(std::string const& reason);

/// For what does not stop the analysis. The last is kept until it is taken.
void warn_of_routine(char const* text);
std::string take_routine_warning();

}  // namespace highfill
