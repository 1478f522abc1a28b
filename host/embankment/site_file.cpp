#include "host/embankment/site_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "host/deck/materials/material_file.hpp"
#include "host/support/errors.hpp"
#include "host/support/text.hpp"

namespace highfill {

SiteFile::SiteFile(std::filesystem::path const& file)
    : path(file), table(parse_toml(file)), root(&table, "", diagnostics) {
  diagnostics.add_file(as_utf8(file.string()));
  root.section("materials", true, [this](Keys& keys) {
    keywords_ = table["materials"].as_table();
    if (keywords_ == nullptr) return;
    for (auto const& entry : *keywords_) keys.has(std::string(entry.first.str()));
  });
}

std::string SiteFile::material(Keys& keys) {
  std::string name = keys.text("material", true, "the name of one of the [materials]");
  toml::node const* const use = keys.find("material", false, "");
  if (use == nullptr || !use->is_string() || keywords_ == nullptr || materials.count(name) > 0) return name;
  toml::node const* const node = keywords_->get(name);
  std::vector<std::string> known;
  for (auto const& entry : *keywords_) known.emplace_back(entry.first.str());
  if (node == nullptr || !node->is_string() || name.empty() || name.find_first_of("\"\n\r") != std::string::npos) {
    keys.error("material",
               fmt::format("[materials] has no keywords under \"{}\"{}", name,
                           node == nullptr ? suggestion(name, known) : "; give them as one string in triple quotes"));
    return name;
  }
  SiteMaterial& own = materials[name] = {node->value_or(std::string()), {}};
  int const first_line = static_cast<int>(node->source().end.line) -
                         static_cast<int>(std::count(own.keywords.begin(), own.keywords.end(), '\n'));
  try {
    own.material = read_material_text(name, own.keywords, path, std::max(first_line, 2));
    if (own.material.density == 0)
      Keys(keywords_, "materials", diagnostics).error(name, "it has no weight; add *DENSITY, in t/m3");
  } catch (InputError const& error) {
    material_errors_.emplace_back(error.what());
  }
  return name;
}

void SiteFile::throw_errors() const {
  std::vector<std::string> errors = material_errors_;
  try {
    diagnostics.throw_errors();
  } catch (InputError const& error) {
    errors.insert(errors.begin(), error.what());
  }
  if (!errors.empty()) throw InputError(fmt::format("{}", fmt::join(errors, "\n")));
}

}  // namespace highfill
