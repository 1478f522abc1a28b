#include "host/point/readings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <sstream>

#include "host/support/csv_table.hpp"
#include "host/support/errors.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

struct Spelling {
  Quantity quantity;
  double sign;
  std::vector<std::string_view> names;  // as key_of() leaves them
};

std::vector<Spelling> const& spellings() {
  static std::vector<Spelling> const list = {
      {Quantity::kTime, 1, {"TIME", "ELAPSEDTIME", "TOTALTIME", "时间", "历时"}},
      {Quantity::kAxialStrain, -1, {"E22"}},
      {Quantity::kAxialStrain, 1, {"AXIALSTRAIN", "VERTICALSTRAIN", "EA", "εA", "ε1", "轴向应变", "竖向应变"}},
      {Quantity::kShearStrain, 1, {"G12", "SHEARSTRAIN", "GAMMA", "γ", "剪应变"}},
      {Quantity::kVolumeStrain, 1, {"VOLUMETRICSTRAIN", "VOLUMESTRAIN", "EV", "εV", "体应变", "体积应变"}},
      {Quantity::kQ, 1, {"Q", "DEVIATORSTRESS", "DEVIATORICSTRESS", "σ1σ3", "偏应力", "主应力差"}},
      {Quantity::kP, 1, {"P", "MEANSTRESS", "MEANEFFECTIVESTRESS", "平均应力", "平均有效应力"}},
      {Quantity::kAxialStress, -1, {"S22"}},
      {Quantity::kAxialStress, 1, {"AXIALSTRESS", "VERTICALSTRESS", "轴向应力", "竖向应力", "垂直压力"}},
      {Quantity::kShearStress, 1, {"S12", "SHEARSTRESS", "TAU", "τ", "剪应力"}},
      {Quantity::kVoidRatio, 1, {"VOIDR", "VOIDRATIO", "E", "孔隙比"}},
  };
  return list;
}

/// In capitals, without blanks, punctuation or the unit.
std::string key_of(std::string const& name) {
  std::string key = upper_case(name.substr(0, name.find_first_of("([/%,")));
  key.erase(
      std::remove_if(key.begin(), key.end(), [](char c) { return is_blank(c) || c == '_' || c == '-' || c == '\''; }),
      key.end());
  return key;
}

Spelling const* spelling_of(std::string const& name) {
  std::string const key = key_of(name);
  for (Spelling const& spelling : spellings()) {
    if (std::count(spelling.names.begin(), spelling.names.end(), key) > 0) return &spelling;
  }
  return nullptr;
}

bool is_strain(Quantity quantity) { return quantity >= Quantity::kAxialStrain && quantity <= Quantity::kVolumeStrain; }

void add_column(Readings& readings, std::string const& name, bool per_cent, std::vector<double> values) {
  Spelling const& spelling = *spelling_of(name);
  for (double& value : values) value *= spelling.sign * (is_strain(spelling.quantity) && !per_cent ? 100 : 1);
  if (!readings.columns.emplace(spelling.quantity, std::move(values)).second)
    throw InputError(fmt::format("{}: has two columns of {}; rename one", readings.name, label_of(spelling.quantity)));
}

void add_volume_strain(Readings& readings, std::vector<double> const& e11, std::vector<double> const& e33) {
  if (e11.empty() || e33.empty() || readings.columns.count(Quantity::kAxialStrain) == 0) return;
  std::vector<double> volume = readings.columns.at(Quantity::kAxialStrain);
  for (std::size_t i = 0; i < volume.size(); ++i) volume[i] -= 100 * (e11[i] + e33[i]);
  readings.columns.emplace(Quantity::kVolumeStrain, std::move(volume));
}

/// From the file's names to ours.
std::map<std::string, std::string> parse_renaming(std::string const& text) {
  std::map<std::string, std::string> renamed;
  std::istringstream parts(text);
  for (std::string part; std::getline(parts, part, ',');) {
    std::size_t const equals = part.find('=');
    std::string const ours = key_of(part.substr(0, equals));
    if (equals == std::string::npos || (spelling_of(ours) == nullptr && ours != "E11" && ours != "E33"))
      throw InputError(
          fmt::format("--columns: \"{}\" is not as q=NAME, with a quantity that can be plotted; correct it", part));
    renamed[upper_case(trimmed(part.substr(equals + 1)))] = ours;
  }
  return renamed;
}

}  // namespace

char const* label_of(Quantity quantity) {
  constexpr char const* kLabels[] = {
      "time",         "axial strain (%)", "shear strain (%)", "volumetric strain (%)", "q", "p",
      "axial stress", "shear stress",     "void ratio"};
  return kLabels[static_cast<int>(quantity)];
}

std::pair<double, double> range_of(std::vector<double> const& column) {
  double low = kHuge, high = -kHuge;
  for (double const value : column) low = std::min(low, value), high = std::max(high, value);
  return {low, high};
}

Readings readings_of(PointPath const& path, std::string const& name) {
  Readings readings{name, {}, {}};
  for (std::string const& own : path.names) {
    if (spelling_of(own) != nullptr) add_column(readings, own, false, path.column(own));
  }
  add_volume_strain(readings, path.column("e11"), path.column("e33"));
  return readings;
}

Readings read_readings(std::filesystem::path const& file, std::string const& renamed) {
  std::map<std::string, std::string> const ours = parse_renaming(renamed);
  auto const our_name = [&ours](std::string const& name) {
    return ours.count(upper_case(name)) > 0 ? ours.at(upper_case(name)) : name;
  };
  CsvTable const table(file, [&](std::string const& name) { return spelling_of(our_name(name)) != nullptr; });
  Readings readings{as_utf8(file.string()), {}, {}};
  if (table.names().empty()) {
    throw InputError(
        readings.name +
        ": has no header with two known names, such as \"axial strain (%)\" and \"q\"; add one, or give --columns");
  }
  std::map<std::string, std::vector<double>> lateral;
  for (std::size_t i = 0; i < table.names().size(); ++i) {
    std::string const &written = table.names()[i], name = our_name(written);
    if (key_of(name) == "E11" || key_of(name) == "E33") {
      lateral[key_of(name)] = table.column(i);
    } else if (spelling_of(name) == nullptr) {
      if (!written.empty()) readings.unused.push_back(written);
    } else {
      std::vector<double> const values = table.column(i);
      bool const per_cent = written.find('%') != std::string::npos;
      if (values.empty()) throw InputError(readings.name + ": has a header and no readings; add them");
      if (is_strain(spelling_of(name)->quantity) && !per_cent &&
          std::any_of(values.begin(), values.end(), [](double v) { return std::abs(v) > 1; }))
        throw InputError(fmt::format("{}: the strain \"{}\" goes beyond 1; if it is in per cent, put (%) in its name",
                                     readings.name, written));
      add_column(readings, name, per_cent, values);
    }
  }
  add_volume_strain(readings, lateral["E11"], lateral["E33"]);
  return readings;
}

}  // namespace highfill
