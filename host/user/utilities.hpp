// The utility routines that Abaqus offers to user subroutines.
#pragma once

#include <functional>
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

/// What GETVRM answers on this thread while this lives: a variable's values, or none if it is not known.
class PointVariables {
 public:
  using Lookup = std::function<std::vector<double>(std::string const& name)>;

  explicit PointVariables(Lookup lookup);
  PointVariables(PointVariables const&) = delete;
  PointVariables& operator=(PointVariables const&) = delete;
  ~PointVariables();

 private:
  Lookup lookup_;
};

}  // namespace highfill
