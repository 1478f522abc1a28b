// A deck's reader makes only sound indices, but a program that builds a model may not.
#include <fmt/format.h>

#include "host/validation/checks.hpp"

namespace highfill {
namespace {

/// Goes through the lists of members, which say what each one counts.
class IndexCheck {
 public:
  IndexCheck(Model const& model, Findings& findings) : model_(model), findings_(findings) {}

  void run() {
    look(model_);
    Mesh const& mesh = model_.mesh;
    expect_length("node_labels", mesh.node_labels.size(), mesh.node_count());
    expect_length("element_labels", mesh.element_labels.size(), mesh.element_count());
    expect_length("material_of_element", model_.material_of_element.size(), mesh.element_count());
    expect_length("first_corner", mesh.first_corner.size(), mesh.element_count() + 1);
    expect_below("corners", mesh.corners, mesh.node_count());
    expect_below("material_of_element", model_.material_of_element, size_of(model_.materials));
    for (int const field : model_.stress_field_of_element) {
      if (field != -1) expect_below("stress_field_of_element", field, size_of(model_.stress_fields));
    }
  }

 private:
  template <class Value>
  static int size_of(std::vector<Value> const& list) {
    return static_cast<int>(list.size());
  }

  template <class Value>
  void look([[maybe_unused]] Value const& whole) {
    if constexpr (kIsVector<Value>) {
      for (auto const& item : whole) look(item);
    } else if constexpr (kListsMembers<Value> && !std::is_same_v<Value, Material>) {
      Value::members([&](auto const& member) { this->look_at(whole, member); });
    }
  }

  template <class Value, class Member>
  void look_at(Value const& whole, Member const& member) {
    auto const& value = whole.*member.pointer;
    [[maybe_unused]] int const nodes = model_.mesh.node_count(), elements = model_.mesh.element_count();
    if constexpr (Member::is(kPerNode | kPerElement)) {
      if (!value.empty()) expect_length(member.name, value.size(), Member::is(kPerNode) ? nodes : elements);
    } else if constexpr (Member::is(kNodes | kElements)) {
      expect_below(member.name, value, Member::is(kNodes) ? nodes : elements);
    } else if constexpr (Member::is(kLoadTarget)) {
      if (!whole.faces) expect_below(member.name, value, whole.kind == Load::Kind::kPoint ? nodes : elements);
    } else if constexpr (Member::is(kAmplitude)) {
      if (value != kNoAmplitude) expect_below(member.name, value, size_of(model_.amplitudes));
    } else {
      look(value);
    }
  }

  void expect_length(char const* name, std::size_t length, int wanted) {
    if (length != static_cast<std::size_t>(wanted))
      complain(name, fmt::format("has {} values, and needs {}", length, wanted));
  }

  void expect_below(char const* name, int index, int end) {
    if (index < 0 || index >= end) complain(name, fmt::format("holds the index {}, and there are only {}", index, end));
  }

  void expect_below(char const* name, Face const& face, int end) { expect_below(name, face.element, end); }

  void expect_below(char const* name, Weights const& weights, int end) {
    for (auto const& entry : weights) expect_below(name, entry.first, end);
  }

  template <class Item>
  void expect_below(char const* name, std::vector<Item> const& items, int end) {
    for (Item const& item : items) expect_below(name, item, end);
  }

  /// Only a load on faces has those. Every other set is needed.
  template <class Set>
  void expect_below(char const* name, std::shared_ptr<Set const> const& set, int end) {
    if (set && seen_.insert(set.get()).second) expect_below(name, *set, end);
    if (!set && !std::is_same_v<Set, std::vector<Face>>) complain(name, "is a null set");
  }

  /// Once for each name.
  void complain(char const* name, std::string const& text) {
    if (named_.insert(name).second)
      findings_.error(Subject::kModel, 0, fmt::format("the model's member {} {}", name, text));
  }

  Model const& model_;
  Findings& findings_;
  std::set<void const*> seen_;
  std::set<std::string> named_;
};

}  // namespace

void check_indices(Model const& model, Findings& findings) { IndexCheck(model, findings).run(); }

}  // namespace highfill
