#include "host/parallel/serialization.hpp"

#include <cstring>
#include <type_traits>

namespace highfill {
namespace {

// Each of these names every member, so that a new one does not compile until it is sent too. If it holds nodes or
// elements, cut_model() has to renumber it.

template <class Carry>
void members(Carry& carry, Instance& whole) {
  auto& [name, first_node, first_element] = whole;
  carry(name, first_node, first_element);
}

template <class Carry>
void members(Carry& carry, Mesh& whole) {
  auto& [coordinates, node_labels, types, element_labels, first_corner, corners, instances, thicknesses, space] = whole;
  carry(coordinates, node_labels, types, element_labels, first_corner, corners, instances, thicknesses, space);
}

template <class Carry>
void members(Carry& carry, UserMaterial& whole) {
  auto& [routine, sets_fields, explicit_fields, creeps, tracks_inelastic, states, outputs, deletion, constants,
         field_constants, source_checksum, dimension] = whole;
  carry(routine, sets_fields, explicit_fields, creeps, tracks_inelastic, states, outputs, deletion, constants,
        field_constants, source_checksum, dimension);
}

template <class Carry>
void members(Carry& carry, Material& whole) {
  auto& [name, density, mass_damping, stiffness_damping, hourglass_scale, parameters, rows, grid, grid_numbers,
         orientation, user, map] = whole;
  carry(name, density, mass_damping, stiffness_damping, hourglass_scale, parameters, rows, grid, grid_numbers,
        orientation, user, map);
}

template <class Carry>
void members(Carry& carry, FieldSetting& whole) {
  auto& [nodes, field, value, amplitude] = whole;
  carry(nodes, field, value, amplitude);
}

template <class Carry>
void members(Carry& carry, InitialSolution& whole) {
  auto& [elements, values] = whole;
  carry(elements, values);
}

template <class Carry>
void members(Carry& carry, Amplitude& whole) {
  auto& [name, form, total_time, absolute, times, values, frequency] = whole;
  carry(name, form, total_time, absolute, times, values, frequency);
}

template <class Carry>
void members(Carry& carry, TiedNode& whole) {
  auto& [node, at_point, over_area] = whole;
  carry(node, at_point, over_area);
}

template <class Carry>
void members(Carry& carry, InitialVelocity& whole) {
  auto& [nodes, direction, value] = whole;
  carry(nodes, direction, value);
}

template <class Carry>
void members(Carry& carry, Cadence& whole) {
  auto& [every, times, exact] = whole;
  carry(every, times, exact);
}

template <class Carry>
void members(Carry& carry, MassScaling& whole) {
  auto& [elements, factor, dt, rule, variable, cadence] = whole;
  carry(elements, factor, dt, rule, variable, cadence);
}

template <class Carry>
void members(Carry& carry, Boundary& whole) {
  auto& [kind, nodes, direction, value, amplitude, by_routine] = whole;
  carry(kind, nodes, direction, value, amplitude, by_routine);
}

template <class Carry>
void members(Carry& carry, Load& whole) {
  auto& [kind, loaded, faces, vector, timing, surface, level, user] = whole;
  carry(kind, loaded, faces, vector, timing, surface, level, user);
}

template <class Carry>
void members(Carry& carry, Step& whole) {
  auto& [name, procedure, key, finite_strain, sudden, stress_only, start_time, period, first_increment,
         largest_increment, fixed_increment, step_scale, linear_viscosity, quadratic_viscosity, mass_scaling, removed,
         added, strained, boundaries, fields, loads, lift_stresses, frames, history, weakened, factor_tolerance] =
      whole;
  carry(name, procedure, key, finite_strain, sudden, stress_only, start_time, period, first_increment,
        largest_increment, fixed_increment, step_scale, linear_viscosity, quadratic_viscosity, mass_scaling, removed,
        added, strained, boundaries, fields, loads, lift_stresses, frames, history, weakened, factor_tolerance);
}

template <class Carry>
void members(Carry& carry, JobFacts& whole) {
  auto& [folder, name, nodes, elements, only_explicit] = whole;
  carry(folder, name, nodes, elements, only_explicit);
}

template <class Carry>
void members(Carry& carry, Neighbour& whole) {
  auto& [rank, nodes] = whole;
  carry(rank, nodes);
}

template <class Carry>
void members(Carry& carry, Part& part) {
  [[maybe_unused]] auto& [title, job, mesh, node_numbers, element_numbers, materials, material_of_element, amplitudes,
                          equations, ties, stress_fields, stress_field_of_element, initial_velocities,
                          void_ratio_of_node, initial_fields, peeq_of_element, initial_solutions, stress_by_routine,
                          solution_by_routine, void_ratio_by_routine, field_count, has_temperature, steps,
                          frame_variables, history_columns, warnings, notes, corrections] = part.model;
  carry(job, mesh, node_numbers, element_numbers, materials, material_of_element, amplitudes, equations, ties,
        stress_fields, stress_field_of_element, initial_velocities, void_ratio_of_node, initial_fields, peeq_of_element,
        initial_solutions, stress_by_routine, solution_by_routine, void_ratio_by_routine, field_count, has_temperature,
        steps);
  carry(part.nodes, part.elements, part.neighbours);
}

/// Carries values into bytes or out of them, by the same code.
class Carrier {
 public:
  explicit Carrier(std::vector<char>& to) : to_(&to) {}
  explicit Carrier(char const* from) : from_(from) {}

  template <class... Values>
  void operator()(Values&... values) {
    (carry(values), ...);
  }

 private:
  void copy(void* data, std::size_t bytes) {
    if (to_ != nullptr) {
      to_->insert(to_->end(), static_cast<char*>(data), static_cast<char*>(data) + bytes);
    } else if (bytes > 0) {
      std::memcpy(data, from_, bytes);
      from_ += bytes;
    }
  }

  template <class Value>
  void carry(Value& value) {
    if constexpr (std::is_trivially_copyable_v<Value>) {
      copy(&value, sizeof value);
    } else {
      members(*this, value);
    }
  }

  template <class List>
  void carry_list(List& list) {
    std::size_t size = list.size();
    carry(size);
    list.resize(size);
    if constexpr (std::is_trivially_copyable_v<typename List::value_type>) {
      copy(list.data(), size * sizeof(list[0]));
    } else {
      for (auto& value : list) carry(value);
    }
  }

  void carry(std::string& text) { carry_list(text); }

  template <class Value>
  void carry(std::vector<Value>& list) {
    carry_list(list);
  }

  void carry(Weights& weights) {
    std::vector<Term> terms;
    for (auto const& [node, weight] : weights) terms.push_back({node, 0, weight});
    carry(terms);
    for (Term const& term : terms) weights[term.node] = term.coefficient;
  }

  /// A set that many name is sent once.
  template <class Members>
  void carry(std::shared_ptr<Members const>& set) {
    std::size_t number = to_ != nullptr ? numbers_.try_emplace(set.get(), sets_.size()).first->second : 0;
    carry(number);
    if (number == sets_.size()) {
      Members own = to_ != nullptr ? *set : Members();
      carry(own);
      sets_.push_back(to_ != nullptr ? set : std::make_shared<Members const>(std::move(own)));
    }
    set = std::static_pointer_cast<Members const>(sets_[number]);
  }

  std::vector<char>* to_ = nullptr;
  char const* from_ = nullptr;
  std::vector<std::shared_ptr<void const>> sets_{nullptr};
  std::map<void const*, std::size_t> numbers_{{nullptr, 0}};
};

}  // namespace

std::vector<char> serialize_part(Part part) {
  std::vector<char> bytes;
  Carrier{bytes}(part);
  return bytes;
}

Part deserialize_part(std::vector<char> const& bytes) {
  Part part;
  Carrier{bytes.data()}(part);
  return part;
}

}  // namespace highfill
