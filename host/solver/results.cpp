#include "host/solver/results.hpp"

#include <algorithm>
#include <map>
#include <numeric>

namespace highfill {
namespace {

std::vector<double> element_values(Variable variable, std::vector<ElementResult> const& means,
                                   std::vector<int> const& elements, Results const& results) {
  std::vector<double> values;
  values.reserve(elements.size() * kind_of(variable).components.size());
  for (std::size_t i = 0; i < elements.size(); ++i) {
    ElementResult const own = results.is_active(Site::kElement, elements[i]) ? means[i] : ElementResult{};
    Sym<double> const& s = own.tensor;
    if (is_strain(variable)) values.insert(values.end(), {s.xx, s.yy, s.zz, 2 * s.xy, 2 * s.xz, 2 * s.yz});
    if (variable == Variable::kSP || variable == Variable::kTRESC) {
      Principal<double> const p = PrincipalAxes<double>(s).values();
      variable == Variable::kSP ? void(values.insert(values.end(), {p.minor, p.middle, p.major}))
                                : values.push_back(p.major - p.minor);
    }
    if (variable == Variable::kS) values.insert(values.end(), {s.xx, s.yy, s.zz, s.xy, s.xz, s.yz});
    if (variable == Variable::kMISES) values.push_back(std::sqrt(1.5 * contract(deviator(s), deviator(s))));
    if (variable == Variable::kPRESS) values.push_back(pressure(s));
    if (variable == Variable::kEVOL) values.push_back(own.volume);
  }
  return values;
}

std::vector<double> zero_where_absent(std::vector<double> values, std::vector<int> const& elements,
                                      Results const& results) {
  for (std::size_t i = 0; i < elements.size(); ++i)
    values[i] = results.is_active(Site::kElement, elements[i]) ? values[i] : 0;
  return values;
}

/// That from which a variable is derived.
Variable tensor_of(Variable variable) { return is_strain(variable) ? variable : Variable::kS; }

/// A frame's fields, set aside on the device.
struct Snapshot : Results {
  std::map<Variable, Field> at_nodes, states;
  std::map<Variable, DeviceArray<ElementResult>> in_elements;
  std::vector<bool> node_active, element_active;

  std::vector<double> values(Variable variable, std::vector<int> const& members) const override {
    if (kind_of(variable).site == Site::kNode) return piece(at_nodes.at(variable), 3, members);
    if (is_state(variable)) return zero_where_absent(piece(states.at(variable), 1, members), members, *this);
    return element_values(variable, piece(in_elements.at(tensor_of(variable)), 1, members), members, *this);
  }

  double energy(Variable /*variable*/) const override { throw std::logic_error("a snapshot holds no energies"); }

  bool is_active(Site site, int member) const override {
    return (site == Site::kNode ? node_active : element_active)[member];
  }

  template <class Value>
  static std::vector<Value> piece(DeviceArray<Value> const& array, std::size_t width, std::vector<int> const& members) {
    std::vector<Value> values(width * members.size());
    copy_aside(values.data(), array.data() + width * members.front(), values.size() * sizeof(Value));
    return values;
  }
};

std::vector<int> up_to(int count) {
  std::vector<int> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

}  // namespace

std::vector<double> BodyResults::values(Variable variable, std::vector<int> const& members) const {
  if (kind_of(variable).site == Site::kNode) return downloaded(at_nodes(variable, members));
  if (is_state(variable)) return zero_where_absent(downloaded(states(variable, members)), members, *this);
  return element_values(variable, downloaded(in_elements(tensor_of(variable), members)), members, *this);
}

double BodyResults::energy(Variable variable) const {
  if (!energies_) {
    bool const dynamic = nodes_.update.velocity != nullptr;
    energies_ = dynamic ? energies_at(body_, motion_energy(body_, nodes_.update)) : body_.energies;
  }
  Energies const& e = *energies_;
  double const all[] = {e.internal(),     e.elastic_work,      e.stress_work - e.elastic_work,
                        e.hourglass_work, e.kinetic,           e.viscous_work,
                        e.external_work,  e.mass_scaling_work, e.total()};
  return all[static_cast<int>(variable) - static_cast<int>(Variable::kALLIE)];
}

bool BodyResults::is_active(Site site, int member) const { return body_.active_set().has(site, member); }

std::unique_ptr<Results const> BodyResults::detach(std::set<Variable> const& variables) const {
  if (!device().like_gpu) return nullptr;  // the solver has every core, so writing beside it would gain nothing
  auto snapshot = std::make_unique<Snapshot>();
  std::vector<int> const nodes = up_to(body_.model.mesh.node_count()),
                         elements = up_to(body_.model.mesh.element_count());
  for (Variable const variable : variables) {
    if (kind_of(variable).site == Site::kNode) {
      snapshot->at_nodes[variable] = at_nodes(variable, nodes);
    } else if (is_state(variable)) {
      snapshot->states[variable] = states(variable, elements);
    } else if (snapshot->in_elements.count(tensor_of(variable)) == 0) {
      snapshot->in_elements[tensor_of(variable)] = in_elements(tensor_of(variable), elements);
    }
  }
  for (int const node : nodes) snapshot->node_active.push_back(body_.node_active(node));
  for (int const element : elements) snapshot->element_active.push_back(body_.element_active(element));
  Kokkos::fence();
  return snapshot;
}

Field BodyResults::at_nodes(Variable variable, std::vector<int> const& nodes) const {
  static_assert(static_cast<int>(Variable::kRF) == static_cast<int>(NodalQuantity::kReaction));
  std::vector<Dof> dofs(nodes.size());
  std::transform(nodes.begin(), nodes.end(), dofs.begin(), [this](int node) { return body_.layout.dof_of(node); });
  Field values = uninitialised<double>("highfill::node_results", 3 * nodes.size());
  bool const places = variable == Variable::kCOORD;
  read_nodes(nodes_, static_cast<NodalQuantity>(places ? Variable::kU : variable),
             uploaded("highfill::result_nodes", dofs), values);
  if (!places) return values;
  std::vector<double> coordinates;
  for (int const node : nodes)
    coordinates.insert(coordinates.end(), body_.model.mesh.coordinates[node].begin(),
                       body_.model.mesh.coordinates[node].end());
  combine(1, uploaded("highfill::coordinates", coordinates), body_.finite_strain ? 1 : 0, values);
  return values;
}

DeviceArray<ElementAddress> BodyResults::addresses(Variable variable, std::vector<int> const& elements) const {
  std::vector<std::array<int, 2>> of_material;
  for (Material const& material : body_.model.materials) of_material.push_back(material.states_of(variable));
  std::vector<ElementAddress> list;
  list.reserve(elements.size());
  for (int const element : elements) {
    int const place = body_.layout.place_of(element);
    ElementBlock const& block = body_.blocks[body_.layout.group_of_place(place)];
    auto const [first, second] = of_material[body_.model.material_of_element[element]];
    list.push_back({block.layout.fields_at<double>(block.fields, place - block.first_place).first,
                    block.layout,
                    {first, second},
                    body_.model.material_of(element).is_oriented() ? block.material.map.axes : kAbsent});
  }
  return uploaded("highfill::result_elements", list);
}

DeviceArray<ElementResult> BodyResults::in_elements(Variable tensor, std::vector<int> const& elements) const {
  auto means = uninitialised<ElementResult>("highfill::element_results", elements.size());
  read_elements(addresses(tensor, elements), is_strain(tensor), means);
  return means;
}

Field BodyResults::states(Variable variable, std::vector<int> const& elements) const {
  Field means = uninitialised<double>("highfill::element_states", elements.size());
  read_states(addresses(variable, elements), means);
  return means;
}

Energies energies_at(Body const& body, MotionEnergy const& motion) {
  Energies energies = body.energies;
  energies.kinetic = motion.kinetic;
  energies.external_work += motion.external_work;
  energies.viscous_work += motion.damping_work;
  return energies;
}

}  // namespace highfill
