// A site file, and the materials that it holds.
#pragma once

#include <map>

#include "host/model/material.hpp"
#include "host/support/toml_keys.hpp"

namespace highfill {

struct SiteMaterial {
  std::string keywords;
  Material material;
};

class SiteFile {
 public:
  /// Throws an InputError unless it is TOML.
  explicit SiteFile(std::filesystem::path const& file);

  std::filesystem::path const path;
  Diagnostics diagnostics;
  toml::table const table;
  Keys root;
  std::map<std::string, SiteMaterial> materials;  // those in use

  /// The name under the table's key `material`. Its keywords are checked here, so that errors point into the site file.
  std::string material(Keys& keys);

  bool is_sound() const { return !diagnostics.has_errors() && material_errors_.empty(); }

  /// Throws an InputError that lists every problem so far.
  void throw_errors() const;

 private:
  toml::table const* keywords_ = nullptr;
  std::vector<std::string> material_errors_;
};

}  // namespace highfill
