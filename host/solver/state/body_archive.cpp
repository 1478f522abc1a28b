#include "host/solver/state/body_archive.hpp"

#include <algorithm>
#include <cmath>

#include "host/parallel/ranks.hpp"

namespace highfill {

void BodyArchive::array(std::string const& table, Array array, std::function<void(int, double*)> const& visit) {
  array.copy = [&visit](std::vector<int> const& members, std::vector<double*> const& places) {
    for_each_on_host(static_cast<int>(members.size()), [&](int i) { visit(members[i], places[i]); });
  };
  Archive::array(table, array, body_.subdomain, body_.active_set(), body_.whole_active_set());
}

void BodyArchive::nodal(std::string const& table, Field const& field, NodalShape shape) {
  if (loads()) Kokkos::deep_copy(field, 0.0);
  auto const dofs = loads() ? mirror_of(field) : on_host(field);
  auto const counts = [](double value) { return value != 0 || std::signbit(value); };
  if (loads() ? !has(table) : !ranks::any(std::any_of(dofs.data(), dofs.data() + dofs.size(), counts))) return;
  array(table,
        {Site::kNode,
         static_cast<std::size_t>(shape.width),
         [shape](Model const&, ActiveSet const&, int) { return shape.width; },
         {}},
        [&](int node, double* values) {
          double* const own = &dofs(shape.start_of(body_.layout.dof_of(node)));
          if (!loads()) std::copy_n(own, shape.width, values);
          if (loads() && body_.layout.dof_of(node) < body_.layout.whole().end_dof)
            std::copy_n(values, shape.width, own);
        });
  if (!loads()) return;
  send(dofs, field);
  body_.exchange.clear_foreign(field, shape);
  body_.exchange.sum(field, shape);
}

void BodyArchive::element_fields(std::string const& table, Field const& fields) {
  auto const width = [](Model const& model, ActiveSet const& active_set, int element) {
    return active_set.element(element) ? field_layout(model, element, 1).count() : 0;
  };
  some_fields(table, fields, width, [](ElementBlock const& /*block*/, int i) { return i; });
}

void BodyArchive::absent_user_states(std::string const& table, Field const& fields) {
  auto const width = [](Model const& model, ActiveSet const& active_set, int element) {
    return active_set.element(element)
               ? 0
               : model.mesh.kind_at(element).points() * model.material_of(element).map.user_count;
  };
  auto const has_some = [&](Group const& group) { return width(body_.model, body_.active_set(), group.sample) > 0; };
  std::vector<Group> const& groups = body_.layout.groups();
  if (loads() ? !has(table) : !ranks::any(std::any_of(groups.begin(), groups.end(), has_some))) return;
  some_fields(table, fields, width, [](ElementBlock const& block, int i) {
    StateMap const& map = block.material.map;
    return block.layout.point(i / map.user_count) + FieldLayout::kState + map.user + i % map.user_count;
  });
}

void BodyArchive::some_fields(std::string const& table, Field const& fields, decltype(Array::width) const& width,
                              int (*field_of)(ElementBlock const&, int)) {
  Layout const& layout = body_.layout;
  auto const all = on_host(fields);
  auto const at = [&](int place) {
    ElementBlock const& block = body_.blocks[layout.group_of_place(place)];
    double* const first = all.data() + (block.fields - body_.element_fields.data());
    return std::pair(block.layout.fields_at<double>(first, place - block.first_place), &block);
  };
  array(table, {Site::kElement, 0, width, {}}, [&](int element, double* values) {
    auto const [own, block] = at(layout.place_of(element));
    for (int i = 0, count = width(body_.model, body_.active_set(), element); i < count; ++i) {
      if (loads()) {
        own.set(field_of(*block, i), values[i]);
      } else {
        values[i] = own.get(field_of(*block, i));
      }
    }
  });
  if (!loads()) return;
  for (int place = 0; place < layout.place_count(); ++place) {
    int const repeated = layout.place_of(layout.element_at(place));
    if (repeated == place) continue;
    auto const [padding, block] = at(place);
    Fields<double> const original = at(repeated).first;
    for (int i = 0; i < block->layout.count(); ++i) padding.set(i, original.get(i));
  }
  send(all, fields);
}

void BodyArchive::of_elements(std::string const& table, std::vector<double>& values) {
  values.resize(body_.model.mesh.element_count());
  array(table, {Site::kElement, 0, [](Model const&, ActiveSet const&, int) { return 1; }, {}},
        [&](int element, double* value) {
          if (loads()) {
            values[element] = *value;
          } else {
            *value = values[element];
          }
        });
}

}  // namespace highfill
