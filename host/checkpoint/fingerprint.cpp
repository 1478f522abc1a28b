// Since format 2, the fingerprint follows the lists of members. A member counts by its name and its value, and only
// where that differs from its default. So a new member leaves the fingerprints of older decks as they were. Stored
// checkpoints depend on those names and defaults, and on the values of the enumerations.
#include "host/checkpoint/fingerprint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "host/checkpoint/digest.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

/// Whether a member has its default value, which is the second.
template <class Value>
bool is_default(Value const& value, [[maybe_unused]] Value const& usual) {
  if constexpr (kListsMembers<Value>) {
    bool same = true;
    Value::members([&](auto const& member) {
      if constexpr (!std::decay_t<decltype(member)>::is(kNoPrint))
        same = same && is_default(value.*member.pointer, usual.*member.pointer);
    });
    return same;
  } else if constexpr (kIsVector<Value>) {
    return value.empty();
  } else if constexpr (kIsVariant<Value>) {
    return value.index() == 0 && is_default(std::get<0>(value), std::get<0>(usual));
  } else if constexpr (std::is_same_v<Value, Sym<double>>) {
    return contract(value - usual, value - usual) == 0;
  } else if constexpr (std::is_same_v<Value, Vector<double>>) {
    return dot(value - usual, value - usual) == 0;
  } else if constexpr (std::is_same_v<Value, std::optional<UserLoad>>) {
    return !value;
  } else {
    return value == usual;
  }
}

class Print : public Digest<Print> {
 public:
  using Digest::add;
  using Digest::Digest;

  template <class Value, std::enable_if_t<kListsMembers<Value>, bool> = true>
  void add(Value const& value) {
    add_members(value);
  }

  template <class Value, class Member>
  void add_member(Value const& whole, Member const& member) {
    if constexpr (!Member::is(kNoPrint)) {
      static Value const usual{};
      if (is_default(whole.*member.pointer, usual.*member.pointer)) return;
      add(member.name);
      if constexpr (Member::is(kAmplitude)) {
        add(model().amplitudes[whole.*member.pointer]);
      } else {
        add(whole.*member.pointer);
      }
    }
  }

  template <class... Types>
  void add(std::variant<Types...> const& variant) {
    add(variant.index());
    std::visit([this](auto const& chosen) { this->add(chosen); }, variant);
  }

  template <class Number, std::size_t Size>
  void add(std::array<Number, Size> const& values) {
    for (Number const value : values) add(value);
  }

  void add(Mesh const& mesh) {
    add(add_coordinates());
    add_members(mesh);
  }

  void add(Material const& material) {
    add_members(material);
    if (material.grid.fields == 0) return;
    add(material.grid_lines());
    material.for_grid_nodes(
        [this](MaterialParameters const& at, std::vector<double> const& rows) { (*this)(at, rows); });
  }

  void add(std::optional<UserLoad> const& load) { (*this)(*load, user_routines().checksum); }

  void add(Boundary const& boundary) {
    add_members(boundary);
    if (boundary.by_routine) add(user_routines().checksum);
  }

 private:
  template <class Value>
  void add_members(Value const& value) {
    Value::members([&](auto const& member) { this->add_member(value, member); });
    add(";");
  }
};

/// The parts of Fingerprint::model.
enum ModelPart { kMeshPart, kMaterialsPart, kConstraintsPart, kInitialConditionsPart, kModelParts };

ModelPart part_of(std::string_view member) {
  if (member == "mesh") return kMeshPart;
  if (member == "materials" || member == "material_of_element") return kMaterialsPart;
  return member == "equations" || member == "ties" ? kConstraintsPart : kInitialConditionsPart;
}

/// The index of the first that is changed or gone, or -1.
int first_change(std::vector<std::string> const& earlier, std::vector<std::string> const& now) {
  auto const changed = std::mismatch(earlier.begin(), earlier.end(), now.begin(), now.end()).first;
  return changed == earlier.end() ? -1 : static_cast<int>(changed - earlier.begin());
}

}  // namespace

Fingerprint fingerprint_of_output(Model const& model) {
  SetChecksums sets;
  Fingerprint all;
  for (HistoryColumn const& column : model.history_columns)
    all.history_columns.push_back(
        Print(model, sets)(kind_of(column.variable).name, column.component, column.members).hex());
  for (Variable const variable : model.frame_variables) all.frame_variables.emplace_back(kind_of(variable).name);
  return all;
}

Fingerprint fingerprint_of(Model const& model) {
  SetChecksums sets;
  std::vector<Print> parts;
  parts.reserve(kModelParts);
  for (int part = 0; part < kModelParts; ++part) parts.emplace_back(model, sets);
  Model::members([&](auto const& member) {
    if (std::strcmp(member.name, "steps") != 0) parts[part_of(member.name)].add_member(model, member);
  });
  if (model.void_ratio_by_routine) parts[kInitialConditionsPart].add(user_routines().checksum);
  Fingerprint all = fingerprint_of_output(model);
  for (Print const& part : parts) all.model.push_back(part.hex());
  for (Step const& step : model.steps) all.steps.push_back(Print(model, sets)(step).hex());
  return all;
}

void put_new_columns_last(Fingerprint const& earlier, Fingerprint& now, std::vector<HistoryColumn>& columns) {
  std::vector<std::string>& prints = now.history_columns;
  for (std::size_t i = 0; i < std::min(earlier.history_columns.size(), prints.size()); ++i) {
    auto const place = static_cast<std::ptrdiff_t>(i);
    auto const found = std::find(prints.begin() + place, prints.end(), earlier.history_columns[i]) - prints.begin();
    if (found == static_cast<std::ptrdiff_t>(prints.size())) return;
    std::rotate(prints.begin() + place, prints.begin() + found, prints.begin() + found + 1);
    std::rotate(columns.begin() + place, columns.begin() + found, columns.begin() + found + 1);
  }
}

std::string obstacle_to_resuming(Fingerprint const& earlier, Fingerprint const& now, Model const& model) {
  constexpr char const* kParts[] = {
      "the mesh differs (a lift that is to be added later has to be in it from the start, removed in the first step)",
      "the materials or sections differ, or their user subroutines, or whether they keep strain for output",
      "the equations or ties differ (a deck with any dynamic step makes its ties node to surface)",
      "the initial conditions differ"};
  if (int const part = first_change(earlier.model, now.model); part >= 0) return kParts[std::min(part, 3)];
  if (earlier.steps.size() > now.steps.size())
    return fmt::format("it has reached step {}, and the deck has only {}", earlier.steps.size(), now.steps.size());
  if (int const step = first_change(earlier.steps, now.steps); step >= 0)
    return fmt::format("step {} ({}) differs, and only steps that have not begun may change", step + 1,
                       model.steps[step].name);
  if (int const column = first_change(earlier.history_columns, now.history_columns); column >= 0)
    return fmt::format("the request for column {} of history.csv differs, and requests may only be added", column + 4);
  for (std::string const& name : earlier.frame_variables) {
    if (std::count(now.frame_variables.begin(), now.frame_variables.end(), name) == 0)
      return fmt::format("the deck no longer asks for {} in the frames", name);
  }
  return "";
}

}  // namespace highfill
