// The tables and keys of a TOML file. Every problem is recorded with its line, and reading goes on.
#pragma once

#include <toml++/toml.h>

#include <filesystem>
#include <functional>
#include <optional>

#include "host/support/diagnostics.hpp"
#include "mesh/plan_geometry.hpp"

namespace highfill {

/// In any encoding. Throws an InputError unless it is TOML.
toml::table parse_toml(std::filesystem::path const& path);

/// One table. It remembers which keys were asked for, so that it can name the others.
class Keys {
 public:
  enum class Range { kPositive, kNotNegative, kAny };
  using Read = std::function<void(Keys&)>;

  Keys(toml::table const* table, std::string name, Diagnostics& diagnostics)
      : table_(table), name_(std::move(name)), diagnostics_(diagnostics) {}

  /// Null, and an error if it is required, where the key is absent.
  toml::node const* find(std::string const& key, bool required, std::string_view what);
  bool has(std::string const& key) { return find(key, false, "") != nullptr; }

  // `what` says what to give, for the messages.
  double number(std::string const& key, std::string_view what, Range range = Range::kPositive);
  double number_or(std::string const& key, double otherwise, std::string_view what, Range range = Range::kPositive) {
    return has(key) ? number(key, what, range) : otherwise;
  }
  bool flag_or(std::string const& key, bool otherwise);
  std::string text(std::string const& key, bool required, std::string_view what);
  int choice(std::string const& key, bool required, std::vector<std::string> const& choices);  // 0 if it is absent
  PlanPoint point(std::string const& key, std::string_view what);
  Polygon points(std::string const& key, std::size_t least, std::string_view what);

  /// Reads a table within this one, and then reports its unknown keys.
  void section(std::string const& key, bool required, Read const& read);

  /// The same for each table of a list, in double brackets.
  void sections(std::string const& key, bool required, Read const& read);

  void refuse_unknown() const;
  void refuse(std::string const& key, std::string const& wanted) const;
  void error(std::string const& key, std::string const& message) const { diagnostics_.error(problem(key, message)); }
  Problem problem(std::string const& key, std::string const& message) const;

 private:
  std::string full_name(std::string const& key) const { return name_.empty() ? key : name_ + "." + key; }

  toml::table const* table_;
  std::string name_;
  Diagnostics& diagnostics_;
  std::vector<std::string> known_;
};

}  // namespace highfill
