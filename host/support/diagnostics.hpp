// Collects all that is wrong with an input file, so that the user hears of it at once.
#pragma once

#include <map>
#include <stdexcept>
#include <string>
#include <vector>

namespace highfill {

struct Location {
  int file = 0, line = 0;  // line 0 is the file as a whole
};

/// Thrown to give up on one line or one keyword; reading goes on with the next.
struct Problem : std::runtime_error {
  Location where;
  std::string subject;  // such as "*ELASTIC in material CLAY"

  Problem(Location place, std::string about, std::string const& message)
      : std::runtime_error(message), where(place), subject(std::move(about)) {}
};

class Diagnostics {
 public:
  int add_file(std::string name);
  std::string place(Location where) const;

  void error(Problem const& problem);
  void warning(Problem const& problem) { add(warnings_, problem); }
  void note(Problem const& problem) { add(notes_, problem); }

  /// Runs the action, and records the Problem that it throws. Returns whether it got through.
  template <class Action>
  bool attempt(Action const& action) {
    try {
      action();
      return true;
    } catch (Problem const& problem) {
      error(problem);
      return false;
    }
  }

  bool has_errors() const { return !errors_.entries.empty(); }

  /// Throws an InputError that lists the errors in the order of the files.
  void throw_errors() const;

  std::vector<std::string> warnings() const { return lines(warnings_); }
  std::vector<std::string> notes() const { return lines(notes_); }

 private:
  /// A fault repeated on a million lines is shown on the first few and counted on the rest.
  struct List {
    struct Entry {
      Location where;
      std::string text;
      long long more = 0;
    };
    std::vector<Entry> entries;
    std::map<std::string, std::vector<std::size_t>> of_kind;
  };

  void add(List& list, Problem const& problem);
  static std::vector<std::string> lines(List const& list);

  std::vector<std::string> files_;
  List errors_, warnings_, notes_;
};

}  // namespace highfill
