#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <sstream>

#include "host/deck/diagnostics.hpp"
#include "host/deck/read_deck.hpp"
#include "host/site/site.hpp"
#include "host/support/errors.hpp"
#include "host/support/text.hpp"
#include "host/support/text_file.hpp"

namespace highfill {
namespace {

/// One table of the file. It remembers which keys were asked for, so that it can name the others.
class Keys {
 public:
  Keys(toml::table const* table, std::string name, Diagnostics& diagnostics)
      : table_(table), name_(std::move(name)), diagnostics_(diagnostics) {}

  /// Null, and an error if it is required, where the key is absent.
  toml::node const* find(std::string const& key, bool required, std::string_view what) {
    known_.push_back(key);
    toml::node const* const node = table_ == nullptr ? nullptr : table_->get(key);
    if (node == nullptr && required && table_ != nullptr)
      error(*table_, key, fmt::format("it is missing; add {}", what));
    return node;
  }

  double number(std::string const& key, std::string_view what, bool may_be_zero = false) {
    toml::node const* const node = find(key, true, what);
    double const value = node == nullptr ? 1 : node->is_number() ? node->value_or(-1.0) : -1;
    if (std::isfinite(value) && (value > 0 || (may_be_zero && value == 0))) return value;
    refuse(*node, key, fmt::format("{}: a number {}, without quotes", what, may_be_zero ? "of 0 or more" : "above 0"));
    return 1;
  }

  std::string text(std::string const& key, bool required, std::string_view what) {
    toml::node const* const node = find(key, required, what);
    if (node != nullptr && !node->is_string()) refuse(*node, key, fmt::format("{} in quotes", what));
    return node == nullptr ? "" : node->value_or(std::string());
  }

  /// Reads a table within this one, and then reports its unknown keys.
  template <class Read>
  void section(std::string const& key, bool required, Read const& read) {
    toml::node const* const node = find(key, required, fmt::format("a [{}] table", key));
    if (node != nullptr && !node->is_table()) refuse(*node, key, fmt::format("a [{}] table", key));
    Keys inner(node == nullptr ? nullptr : node->as_table(), key, diagnostics_);
    read(inner);
    inner.refuse_unknown();
  }

  void refuse_unknown() const {
    if (table_ == nullptr) return;
    for (auto const& [key, node] : *table_) {
      if (std::find(known_.begin(), known_.end(), key.str()) != known_.end()) continue;
      std::string const hint = suggestion(key.str(), known_);
      error(node, std::string(key.str()),
            "there is no such key" + (hint.empty() ? fmt::format("; use {}", fmt::join(known_, ", ")) : hint));
    }
  }

  void refuse(toml::node const& node, std::string const& key, std::string const& wanted) const {
    std::ostringstream value;
    node.visit([&value](auto const& held) { value << held; });
    error(node, key, fmt::format("it is {}; give {}", node.is_value() ? value.str() : "a table or a list", wanted));
  }

  void error(toml::node const& node, std::string const& key, std::string const& message) const {
    diagnostics_.error(
        {{0, static_cast<int>(node.source().begin.line)}, name_.empty() ? key : name_ + "." + key, message});
  }

 private:
  toml::table const* table_;
  std::string name_;
  Diagnostics& diagnostics_;
  std::vector<std::string> known_;
};

toml::table parse(std::filesystem::path const& path) {
  TextFile file(path);
  std::string text;
  for (std::string_view line; file.next(line);) text += as_utf8(line) + "\n";
  try {
    return toml::parse(text);
  } catch (toml::parse_error const& error) {
    throw InputError(fmt::format("{}:{}: not valid TOML, at column {}: {}", path.string(), error.source().begin.line,
                                 error.source().begin.column, error.description()));
  }
}

class SiteReader {
 public:
  explicit SiteReader(std::filesystem::path const& path)
      : path_(path), file_(parse(path)), root_(&file_, "", diagnostics_) {
    diagnostics_.add_file(as_utf8(path.string()));
  }

  EmbankmentSite read() {
    Valley& valley = site_.valley;
    site_.title = root_.text("title", false, "a title");
    toml::node const* const materials = root_.find("materials", true, "a [materials] table");
    materials_ = materials == nullptr ? nullptr : materials->as_table();
    if (materials != nullptr && materials_ == nullptr) root_.refuse(*materials, "materials", "a [materials] table");

    root_.section("valley", true, [&](Keys& keys) {
      valley.depth = keys.number("depth", "the depth in m");
      valley.floor_width = keys.number("floor_width", "the floor's width in m", true);
      valley.side_slope = keys.number("side_slope", "the slope as horizontal over vertical");
      valley.margin = keys.number("margin", "the ground to model beyond the rims and toes, in m");
    });
    read_ground();
    root_.section("platform", true, [&](Keys& keys) {
      valley.platform_width = keys.number("width", "the width at the top in m");
      valley.fill_slope = keys.number("side_slope", "the slope as horizontal over vertical");
    });
    root_.section("fill", true, [&](Keys& keys) { read_fill(keys); });
    root_.section("runway", true, [&](Keys& keys) {
      valley.runway_width = keys.number("width", "the paved width in m");
      site_.pavement_load = keys.number("pavement_load", "the pavement's pressure in kPa", true);
      if (valley.runway_width <= valley.platform_width || diagnostics_.has_errors()) return;
      keys.refuse(*keys.find("width", true, ""), "width",
                  fmt::format("at most the platform's width, {:g}", valley.platform_width));
    });
    root_.section("mesh", true,
                  [&](Keys& keys) { valley.element_size = keys.number("size", "the elements' height in m"); });
    root_.section("analysis", false, [&](Keys& keys) {
      toml::node const* const node = keys.find("finite_strain", false, "");
      if (node != nullptr && !node->is_boolean()) keys.refuse(*node, "finite_strain", "true or false");
      site_.finite_strain = node != nullptr && node->value_or(false);
    });
    root_.refuse_unknown();

    try {
      diagnostics_.throw_errors();
    } catch (InputError const& error) {
      errors_.insert(errors_.begin(), error.what());
    }
    if (!errors_.empty()) throw InputError(fmt::format("{}", fmt::join(errors_, "\n")));
    return site_;
  }

 private:
  void read_ground() {
    toml::node const* const node = root_.find("ground", true, "a [[ground]] table for each stratum");
    if (node == nullptr) return;
    if (!node->is_array_of_tables())
      return root_.refuse(*node, "ground", "a [[ground]] table, in double brackets, for each stratum");
    for (toml::node const& stratum : *node->as_array()) {
      Keys keys(stratum.as_table(), "ground", diagnostics_);
      site_.valley.strata.push_back(keys.number("thickness", "the thickness in m"));
      site_.stratum_materials.push_back(material(keys));
      keys.refuse_unknown();
    }
  }

  void read_fill(Keys& keys) {
    constexpr double kMostLifts = 10000;
    site_.fill_material = material(keys);
    double const lifts = keys.number("lifts", "the number of lifts");
    if (lifts != std::floor(lifts) || lifts > kMostLifts)
      keys.refuse(*keys.find("lifts", true, ""), "lifts", "a whole number up to 10,000");
    site_.valley.lifts = static_cast<int>(std::min(lifts, kMostLifts));
  }

  /// The material that a table names. Its keywords are checked here, so that errors point into the site file.
  std::string material(Keys& keys) {
    std::string name = keys.text("material", true, "the name of one of the [materials]");
    toml::node const* const use = keys.find("material", false, "");
    if (use == nullptr || !use->is_string() || materials_ == nullptr || site_.materials.count(name) > 0) return name;
    toml::node const* const node = materials_->get(name);
    std::vector<std::string> known;
    for (auto const& entry : *materials_) known.emplace_back(entry.first.str());
    if (node == nullptr || !node->is_string() || name.empty() || name.find_first_of("\"\n") != std::string::npos) {
      keys.error(*use, "material",
                 fmt::format("[materials] has no keywords under \"{}\"{}", name,
                             node == nullptr ? suggestion(name, known) : "; give them as one string in triple quotes"));
      return name;
    }
    std::string const& keywords = site_.materials[name] = node->value_or(std::string());
    int const first_line = static_cast<int>(node->source().end.line) -
                           static_cast<int>(std::count(keywords.begin(), keywords.end(), '\n'));
    try {
      if (read_material_text(name, keywords, path_, std::max(first_line, 2)).density == 0) {
        root_.error(*node, "materials." + name, "it has no weight; add *DENSITY, in t/m3");
      }
    } catch (InputError const& error) {
      errors_.emplace_back(error.what());
    }
    return name;
  }

  std::filesystem::path path_;
  toml::table file_;
  Diagnostics diagnostics_;
  Keys root_;
  toml::table const* materials_ = nullptr;
  std::vector<std::string> errors_;
  EmbankmentSite site_;
};

}  // namespace

EmbankmentSite read_site(std::filesystem::path const& path) { return SiteReader(path).read(); }

}  // namespace highfill
