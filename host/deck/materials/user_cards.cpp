// The options of a material that call user subroutines: *USER MATERIAL, *DEPVAR, *USER DEFINED FIELD and *USER OUTPUT
// VARIABLES.
#include <fmt/format.h>

#include <algorithm>

#include "host/deck/materials/material_draft.hpp"
#include "host/deck/materials/material_options.hpp"
#include "host/user/routines.hpp"

namespace highfill {

namespace {

int count_on_first_line(Card const& card, char const* what, int least) {
  int const count = card.row(0).integer(0, what);
  if (count < least || count > kMostUserStates)
    throw card.row(0).problem(fmt::format("{} is {}; use {} to {}", what, count, least, kMostUserStates));
  return count;
}

/// As many as this parameter says, eight a line.
std::vector<double> constants_of(Card const& card, char const* parameter) {
  int const count = card.count_or(parameter, 0);
  if (count > Record::kPerLine * std::max(card.row_count(), 1) + 1000000)
    throw card.problem(fmt::format("{} is far more than the data hold; correct it", parameter));
  Record record;
  for (int i = 0; i < std::max(card.row_count(), 1); ++i) record.add(card.row(i));
  if (record.slots() < count || (count > 0 && card.row_count() == 0))
    throw card.problem(
        fmt::format("{} is {}, and the data lines end before that; give eight a line", parameter, count));
  for (int i = count; i < record.slots(); ++i) {
    if (record.real_or(i, 0, "a constant") != 0)
      throw card.problem(fmt::format("{} is {}, but value {} is given; each line but the last counts as eight",
                                     parameter, count, i + 1));
  }
  std::vector<double> constants(count);
  for (int i = 0; i < count; ++i) constants[i] = record.real_or(i, 0, "a constant");
  return constants;
}

/// Whether to take Abaqus/Explicit's routine of the two.
bool takes_explicit(void const* standard, void const* explicit_one, bool only_explicit) {
  return standard == nullptr || (only_explicit && explicit_one != nullptr);
}

/// For an option that calls a routine at the points.
UserMaterial& calling_routines(MaterialDraft& draft) {
  draft.material.user.source_checksum = user_routines().checksum;
  return draft.material.user;
}

/// For a routine that may call GETVRM.
void offer_inelastic_strain(MaterialDraft& draft) {
  draft.material.user.tracks_inelastic = user_routines().read_inelastic_strain && draft.parameters.yields();
}

void read_depvar(MaterialDraft& draft, Card const& card) {
  UserMaterial& user = draft.material.user;
  user.states = count_on_first_line(card, "the number of state variables", 0);  // any further lines name them
  user.deletion = card.count_or("DELETE", 0);
  if (card.has("DELETE") && (user.deletion < 1 || user.deletion > user.states))
    throw card.problem(fmt::format("DELETE is {}; name one of the {} state variables", user.deletion, user.states));
}

void read_user_field(MaterialDraft& draft, Card const& card) {
  UserRoutines const& routines = user_routines();
  UserMaterial& user = calling_routines(draft);
  user.field_constants = constants_of(card, "PROPERTIES");
  user.sets_fields = routines.usdfld != nullptr || routines.vusdfld != nullptr;
  user.explicit_fields = takes_explicit(routines.usdfld, routines.vusdfld, draft.only_explicit);
  if (!user.sets_fields) draft.diagnostics.error(card.problem(missing_routine("USDFLD or VUSDFLD")));
  offer_inelastic_strain(draft);
}

void read_user_outputs(MaterialDraft& draft, Card const& card) {
  if (user_routines().uvarm == nullptr) throw card.problem(missing_routine("UVARM"));
  calling_routines(draft).outputs = count_on_first_line(card, "the number of output variables", 1);
  offer_inelastic_strain(draft);
}

void read_user_material(MaterialDraft& draft, Card const& card) {
  UserRoutines const& routines = user_routines();
  UserMaterial& user = calling_routines(draft);
  card.choice("TYPE", {"MECHANICAL"});
  user.constants = constants_of(card, "CONSTANTS");
  if (routines.umat == nullptr && routines.vumat == nullptr) throw card.problem(missing_routine("UMAT or VUMAT"));
  user.routine = takes_explicit(routines.umat, routines.vumat, draft.only_explicit) ? UserMaterial::Routine::kVumat
                                                                                    : UserMaterial::Routine::kUmat;
}

}  // namespace

MaterialOptions user_options() {
  return {{"DEPVAR", "DELETE", read_depvar},
          {"USER DEFINED FIELD", "PROPERTIES", read_user_field},
          {"USER OUTPUT VARIABLES", "", read_user_outputs},
          {"USER MATERIAL", "CONSTANTS, TYPE, UNSYMM", read_user_material, MaterialOption::kBoth}};
}

}  // namespace highfill
