#include <fmt/format.h>

#include <algorithm>

#include "host/deck/steps/condition_cards.hpp"
#include "host/support/text.hpp"
#include "host/user/routines.hpp"

namespace highfill {
namespace {

/// Solids have no rotations, so degrees of freedom 4 to 6 are passed over.
std::vector<int> directions_in(Row const& row, int dimension, Diagnostics& diagnostics) {
  if (row.has(1) && !parse_real(row.text(1))) {
    std::vector<std::string_view> const types{"ENCASTRE", "PINNED", "XSYMM",  "YSYMM",
                                              "ZSYMM",    "XASYMM", "YASYMM", "ZASYMM"};
    std::vector<std::vector<int>> const held{{0, 1, 2}, {0, 1, 2}, {0}, {1}, {2}, {1, 2}, {0, 2}, {0, 1}};
    int const type = match_name(row.text(1), types);
    if (type < 0) {
      throw row.problem(
          fmt::format("\"{}\" is no degree of freedom; use 1 to 3 or one of {}", row.text(1), fmt::join(types, ", ")));
    }
    row.expect_at_most(2, "node or set, type");
    return held[type];
  }
  int const first = row.integer(1, "the first degree of freedom");
  int const last =
      row.real_or(2, 0, "the last degree of freedom") == 0 ? first : row.integer(2, "the last degree of freedom");
  constexpr int kPorePressure = 8, kTemperature = 11;
  bool const moves = row.real_or(3, 0, "the magnitude") != 0;
  if (first == last && ((first == kPorePressure && !moves) || first == kTemperature)) {
    diagnostics.warning(row.problem(
        first == kTemperature
            ? "no element has degree of freedom 11, so this is ignored; prescribe a temperature with *TEMPERATURE"
            : "no element has pore pressure, so this is ignored: the soil is drained everywhere"));
  } else if (first < 1 || last < first || last > 6) {
    throw row.problem(fmt::format(
        "degrees of freedom {} to {} are not displacements; use 1 to 3 (pore pressure is not supported)", first, last));
  } else if (first > dimension && moves) {
    diagnostics.warning(row.problem(fmt::format(
        "degree of freedom {} is {}, so this is ignored, as in Abaqus; move the nodes with {}", first,
        first > 3 ? "a rotation, which solid elements do not have" : "along z, where a plane model cannot move",
        dimension == 3 ? "1, 2 or 3" : "1 or 2")));
  }
  std::vector<int> directions;
  for (int dof = first; dof <= std::min(last, 3); ++dof) directions.push_back(dof - 1);
  return directions;
}

/// An acceleration is run as the velocity that it builds up.
void expect_rest(Card const& card, Step const& step, Model const& model) {
  if (step.procedure != Procedure::kDynamic)
    throw card.problem("an acceleration needs a *DYNAMIC step; give a displacement instead");
  Step const* const last = last_lasting_step(model);
  if (last == nullptr ? !model.initial_velocities.empty() : last->procedure == Procedure::kDynamic)
    throw card.problem(
        "an acceleration has to start from rest; give it in the first of the dynamic steps, or give a velocity");
}

}  // namespace

BoundaryReader::BoundaryReader(Reading& reading) : reading_(reading) {
  reading.for_cards(Reader::kBoundaries,
                    [this](Card const& card, std::string const& instance) { read_card(card, instance, nullptr); });
}

void BoundaryReader::read_card(Card const& card, std::string const& instance, Step const* step) {
  int const dimension = reading_.model.mesh.dimension();
  Boundary boundary;
  int const type = card.choice("TYPE", {"DISPLACEMENT", "VELOCITY", "ACCELERATION"});
  boundary.kind = type == 0 ? Boundary::Kind::kDisplacement : Boundary::Kind::kVelocity;
  if (type == 0 && implicit_ && !card.has("AMPLITUDE")) boundary.kind = Boundary::Kind::kRamp;
  if (card.has("FIXED")) boundary.kind = Boundary::Kind::kHold;
  boundary.amplitude = amplitude_of(card, reading_);
  boundary.by_routine = calls_routine(card, user_routines().disp, "DISP");
  if (boundary.by_routine &&
      (step == nullptr || step->stress_only || step->is_strength_reduction() || type == 2 || card.has("FIXED")))
    throw card.problem(
        "DISP gives displacements or velocities, in a step that moves nodes for good; move this there, and leave FIXED "
        "out");
  bool const absolute = reading_.model.is_absolute(boundary.amplitude);
  if (type == 2 && step != nullptr && boundary.kind != Boundary::Kind::kHold) {
    expect_rest(card, *step, reading_.model);
    boundary.amplitude = running_sum_of(card, boundary.amplitude, *step, reading_.model);
  }
  card.for_rows(reading_.diagnostics, [&](Row const& row) {
    if (row.size() == 0) return;
    row.expect_at_most(4, "node or set, first degree of freedom, last, magnitude");
    boundary.nodes = reading_.names.nodes.members(row, 0, instance);
    boundary.value = absolute ? 1 : row.real_or(3, 0, "the magnitude");
    if (boundary.value != 0 && boundary.kind != Boundary::Kind::kHold) {
      if (step == nullptr) {
        throw row.problem(
            fmt::format("the magnitude is {}, but before the first step nodes can only be fixed; move this into a step",
                        boundary.value));
      }
      if (step->stress_only) {
        throw row.problem(fmt::format(
            "the magnitude is {}, but nothing moves in a *GEOSTATIC, UTOL step; move this into the next step",
            boundary.value));
      }
      if (step->procedure == Procedure::kDynamic && boundary.kind == Boundary::Kind::kDisplacement &&
          boundary.amplitude == kNoAmplitude && !boundary.by_routine) {
        reading_.diagnostics.warning(row.problem(fmt::format(
            "displacement {} is ignored and the nodes are held, as in Abaqus/Explicit; add an AMPLITUDE to move them",
            boundary.value)));
      }
    }
    for (int const direction : directions_in(row, dimension, reading_.diagnostics)) {
      boundary.direction = direction;
      if (direction < dimension) in_force_.push_back(boundary);
    }
  });
}

void BoundaryReader::read_step(Section const& section, Step& step) {
  bool dropped = false;
  for (Card const& card : section.cards) {
    if (card.is_for(Reader::kBoundaries))
      reading_.diagnostics.attempt([&] { dropped = card.choice("OP", {"MOD", "NEW"}) == 1 || dropped; });
  }
  if (dropped) in_force_.clear();
  implicit_ = is_implicit(section);
  for (Boundary& boundary : in_force_) {
    bool const accelerates = boundary.amplitude != kNoAmplitude &&
                             reading_.model.amplitudes[boundary.amplitude].form == Amplitude::Form::kRunningSum;
    if (accelerates && step.procedure != Procedure::kDynamic)
      boundary = {Boundary::Kind::kHold, boundary.nodes, boundary.direction};
  }
  for (Card const& card : section.cards) {
    if (card.is_for(Reader::kBoundaries)) reading_.diagnostics.attempt([&] { read_card(card, "", &step); });
  }
  step.boundaries = in_force_;

  // What is not restated keeps its end-of-step value, unless it follows total time.
  Model const& model = reading_.model;
  for (Boundary& boundary : in_force_) {
    if (model.follows_total_time(boundary.amplitude)) continue;
    boundary.value *= model.amplitude_at(boundary.amplitude, step, step.period);
    boundary.amplitude = kNoAmplitude;
    if (boundary.kind != Boundary::Kind::kVelocity && !boundary.by_routine) boundary.kind = Boundary::Kind::kHold;
  }
}

}  // namespace highfill
