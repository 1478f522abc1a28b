#include "host/deck/mesh/mesh_lines.hpp"

#include <fmt/format.h>

#include <cmath>

#include <algorithm>
#include "host/deck/syntax/plain_line.hpp"
#include "host/support/text.hpp"
#include "materials/functions.hpp"

namespace highfill {
namespace {

std::string why_refused(std::string const& type) {
  if (type == "C3D27" || type == "C3D18" || type == "M3D9") return "in Gmsh, set Mesh.SecondOrderIncomplete = 1";
  for (std::size_t mark = 3; mark < type.size(); ++mark) {
    if ((type[mark] != 'P' && type[mark] != 'T') || find_kind(type.substr(0, mark)) == nullptr) continue;
    return fmt::format("it has {}; for a {} analysis use {}", type[mark] == 'P' ? "pore pressure" : "temperature",
                       type[mark] == 'P' ? "drained" : "mechanical", type.substr(0, mark));
  }
  return "use a solid (C3D), plane (CPE, CPS), axisymmetric (CAX) or infinite (CIN) one from docs/elements.md";
}

}  // namespace

int label_in(Row const& row, int field, char const* what) {
  int const label = row.integer(field, what);
  if (label < 1) throw row.problem(fmt::format("{} is {}; labels start at 1", what, label));
  return label;
}

Coordinates::Coordinates(Card const& card, Scope const& scope)
    : kind_(card.choice("SYSTEM", {card.is("NODE") ? "R" : "RC", "C", "S"})), system_(scope.system) {}

Point Coordinates::in(Row const& row, int first) const {
  Vector<double> x{row.real_or(first, 0, "x"), row.real_or(first + 1, 0, "y"), row.real_or(first + 2, 0, "z")};
  if (kind_ > 0) {
    double const round = x.y * kRadiansPerDegree, up = x.z * kRadiansPerDegree,
                 radius = kind_ == 1 ? x.x : x.x * std::cos(up);
    x = {radius * std::cos(round), radius * std::sin(round), kind_ == 1 ? x.z : x.x * std::sin(up)};
  }
  if (system_) x = system_->origin + apply(transpose(system_->axes), x);
  return point_of(x);
}

std::optional<LocalSystem> read_system(Card const& card) {
  Row const first = card.row(0), second = card.row(1);
  if (card.row_count() > 2)
    throw card.row(2).problem("there are more than two data lines; give points a and b, and then c");
  if (first.size() == 0 && second.size() == 0) return std::nullopt;
  first.expect_at_most(6, "the origin, a point on the x axis");
  second.expect_at_most(3, "a point in the x-y plane");
  Vector<double> const origin = vector_in(first, 0, "a coordinate");
  Vector<double> x = first.size() > 3 ? vector_in(first, 3, "a coordinate") - origin : Vector<double>{1, 0, 0};
  if (second.size() == 0) x.z = 0;
  Vector<double> const z =
      second.size() > 0 ? cross(x, vector_in(second, 0, "a coordinate") - origin) : Vector<double>{0, 0, 1};
  if (!(dot(x, x) > 0 && dot(z, z) > 0)) throw first.problem("the points lie on one line; move one");
  return LocalSystem{origin, {unit_along(x), unit_along(cross(z, x)), unit_along(z)}};
}

void NodeLines::take(std::string_view line, Location where) {
  PlainLine plain(line);
  int label = 0;
  Point x{};
  if (coordinates_.are_global() && plain.take(label) && plain.take(x[0]) && plain.take(x[1]) &&
      (plain.at_end() || plain.take(x[2])) && plain.at_end()) {
    scope_.mesh.add_node(label, x);
    return scope_.node_lines.push_back(where);
  }
  row_.read(line, where);
  if (row_.size() == 0) return;
  // The node is kept whatever its coordinates, so that its elements raise no second error.
  int const node = scope_.mesh.add_node(label_in(row_, 0, "the node label"), {});
  scope_.node_lines.push_back(where);
  constexpr double kUnitSlack = 1e-3;  // a normal is written to a few digits
  bool const has_normal =
      row_.size() > 4 && row_.size() <= 7 && std::abs(length_of(vector_in(row_, 4, "the normal")) - 1) < kUnitSlack;
  if (has_normal) {
    diagnostics_.warning(
        row_.problem("fields 5 to 7 are read as a normal, which only shells use; if they are decimals, write points "
                     "for the commas"));
  } else {
    row_.expect_at_most(4, "label, x, y, z");
  }
  scope_.mesh.coordinates[node] = coordinates_.in(row_, 1);
}

ElementLines::ElementLines(Card const& card, Scope& scope, Diagnostics& diagnostics)
    : scope_(scope), row_(card.subject()) {
  std::string const type = squeezed(card.text("TYPE"));
  kind_ = find_kind(type);

  if (kind_ == nullptr) {
    diagnostics.error(card.problem(fmt::format("element type {} is not supported; {}", type, why_refused(type))));
  } else if (type.find('I', kind_->name.size()) != std::string::npos) {
    diagnostics.warning(
        card.problem(fmt::format("{} runs as {}, which is stiffer in bending; use four or more through a member that "
                                 "bends, or quadratic elements",
                                 type, kind_->name)));
  } else if (type != kind_->name) {
    diagnostics.note(card.problem(fmt::format("{} runs as {}", type, kind_->name)));
  }
}

void ElementLines::take(std::string_view line, Location where) {
  if (kind_ != nullptr && element_.empty() && !kind_->infinite) {
    PlainLine plain(line);
    int labels[1 + kMostElementNodes], count = 0;
    while (count <= kind_->shape->nodes && plain.take(labels[count])) ++count;
    if (count > kind_->shape->nodes && plain.at_end()) {
      scope_.mesh.add_element(labels[0], kind_->type, labels + 1);
      return scope_.element_lines.push_back(where);
    }
  }
  row_.read(line, where);
  if (row_.size() == 0) return;
  if (element_.empty()) first_line_ = where;
  try {
    for (int field = 0; field < row_.size(); ++field)
      element_.push_back(label_in(row_, field, element_.empty() ? "the element label" : "a node label"));
  } catch (Problem const&) {
    if (!element_.empty()) scope_.refused_elements.push_back(element_[0]);
    element_.clear();
    throw;
  }
  // Some writers break a long list of nodes with no comma.
  bool const goes_on = row_.continues() || (kind_ != nullptr && kind_->shape->nodes >= 15 && row_.size() >= 8);
  if (!goes_on || (kind_ != nullptr && static_cast<int>(element_.size()) > kind_->shape->nodes)) finish();
}

void ElementLines::finish() {
  if (element_.empty()) return;
  int const label = element_[0], nodes = static_cast<int>(element_.size()) - 1;
  bool const sound = kind_ != nullptr && nodes == kind_->shape->nodes;
  if (sound) {
    // A CIN3D12R lists its middle nodes before its outer corners.
    if (kind_->infinite && nodes == 12) std::rotate(element_.begin() + 5, element_.begin() + 9, element_.end());
    scope_.mesh.add_element(label, kind_->type, &element_[1]);
    scope_.element_lines.push_back(first_line_);
  } else {
    scope_.refused_elements.push_back(label);
  }
  element_.clear();
  if (sound || kind_ == nullptr) return;
  throw Problem(first_line_, "*ELEMENT",
                fmt::format("element {} lists {} nodes, but a {} has {}; correct the line or the TYPE", label, nodes,
                            kind_->name, kind_->shape->nodes));
}

}  // namespace highfill
