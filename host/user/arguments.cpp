#include "host/user/arguments.hpp"

#include "host/user/utilities.hpp"

namespace highfill {

std::array<char, kNameLength> padded(std::string const& name) {
  std::array<char, kNameLength> letters{};
  letters.fill(' ');
  std::copy_n(name.begin(), std::min(name.size(), kNameLength), letters.begin());
  return letters;
}

Roomy::Roomy(std::vector<double>& storage, double const* values, int count) : storage_(storage), count_(count) {
  if (storage.size() < std::size_t{1} * count + kMostUserStates) storage.resize(count + kMostUserStates);
  std::fill_n(std::copy_n(values, count, storage.begin()), spare(), 0.0);
}

bool Roomy::overflows() const {
  int touched = 0;
  for (int i = 0, end = spare(); i < end; ++i) touched += storage_[count_ + i] != 0 ? 1 : 0;
  return touched > 0;
}

void Roomy::give_back(double* values) const {
  std::copy_n(storage_.begin(), count_, values);
  if (!overflows()) return;
  if (count_ > 0)
    stop_with("the user subroutine sets more state variables than the " + std::to_string(count_) +
              " that *DEPVAR gives; raise that");
  warn_of_routine(
      "a user subroutine sets state variables, but its material has no *DEPVAR, so they are not kept and are 0 again "
      "in "
      "every increment; add *DEPVAR");
}

Common::Common(Material const& material, HostPoint const& point, Clock const& clock)
    : name(padded(material.name)),
      position{point.where.position.x, point.where.position.y, point.where.position.z},
      time{clock.step_time + clock.lead, clock.total_time + clock.lead},
      end_time{clock.step_time + clock.dt, clock.total_time + clock.dt},
      dt{clock.dt - clock.lead, clock.dt - clock.lead, clock.dt - clock.lead},
      length(point.where.length),
      dimension(material.user.dimension),
      shears(dimension == 3 ? 3 : 1),
      components(3 + shears),
      states(material.map.user_count),
      constants(static_cast<int>(material.user.constants.size())),
      fields(material.map.numbered_fields()),
      element(point.element),
      number(point.where.number),
      step{clock.step, clock.procedure_key, point.where.finite_strain ? 1 : 0, 0},
      increment(clock.increment) {
  StateMap const& map = material.map;
  for (int i = 0; i < fields; ++i) {
    fields_before[i] = point.state[map.fields + map.temperatures + i];
    fields_after[i] = point.state[map.next_fields() + map.temperatures + i];
    field_changes[i] = fields_after[i] - fields_before[i];
  }
  if (map.temperatures == 0) return;
  temperature = point.state[map.fields];
  next_temperature = point.state[map.next_fields()];
  warming = next_temperature - temperature;
}

}  // namespace highfill
