#include "host/parallel/part.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace highfill {
namespace {

/// Takes indices in the whole model to those in a part. What the part lacks is left out.
class Renumbering {
 public:
  Renumbering(std::vector<int> const& kept, int count) : kept_(kept), index_(count, -1) {
    for (int i = 0; i < static_cast<int>(kept.size()); ++i) index_[kept[i]] = i;
  }

  /// -1 if the part lacks it.
  int operator()(int whole) const { return index_[whole]; }

  std::vector<int> operator()(std::vector<int> const& whole) const {
    std::vector<int> own;
    for (int const index : whole) {
      if (index_[index] >= 0) own.push_back(index_[index]);
    }
    return own;
  }

  std::vector<Face> operator()(std::vector<Face> const& whole) const {
    std::vector<Face> own;
    for (Face const& face : whole) {
      if (index_[face.element] >= 0) own.push_back({index_[face.element], face.side});
    }
    return own;
  }

  /// For weights whose nodes are all in the part.
  Weights operator()(Weights const& whole) const {
    Weights own;
    for (auto const& [node, weight] : whole) own[index_[node]] = weight;
    return own;
  }

  /// A set that is named many times stays one set.
  template <class Set>
  std::shared_ptr<Set const> operator()(std::shared_ptr<Set const> const& set) {
    if (!set) return set;
    std::shared_ptr<void const>& known = sets_[set.get()];
    if (!known) known = std::make_shared<Set const>((*this)(*set));
    return std::static_pointer_cast<Set const>(known);
  }

  /// The part's share of a list that has a value for each index, or none.
  template <class Value>
  std::vector<Value> pick(std::vector<Value> const& values) const {
    std::vector<Value> own(values.empty() ? 0 : kept_.size());
    for (std::size_t i = 0; i < own.size(); ++i) own[i] = values[kept_[i]];
    return own;
  }

  /// How many of the part's indices lie below this one of the whole model.
  int count_below(int whole) const {
    return static_cast<int>(std::lower_bound(kept_.begin(), kept_.end(), whole) - kept_.begin());
  }

  std::vector<int> const& kept() const { return kept_; }

 private:
  std::vector<int> const& kept_;
  std::vector<int> index_;
  std::map<void const*, std::shared_ptr<void const>> sets_;
};

/// Cuts any part of a model, by what its list of members says that each one holds.
class Cutter {
 public:
  Cutter(Mesh const& whole, Part const& part)
      : nodes_(part.nodes, whole.node_count()), elements_(part.elements, whole.element_count()) {}

  template <class Value>
  Value cut(Value const& whole) {
    static_assert(
        !std::is_same_v<Value, IndexSet> && !std::is_same_v<Value, FaceSet> && !std::is_same_v<Value, std::vector<int>>,
        "the list of members has to say whether these are nodes or elements");
    if constexpr (kIsVector<Value>) {
      Value own;
      for (auto const& item : whole) {
        if (belongs(item)) own.push_back(cut(item));
      }
      return own;
    } else if constexpr (kListsMembers<Value>) {
      return cut_members(whole);
    } else {
      return whole;
    }
  }

 private:
  static Material cut(Material const& whole) { return whole; }

  Mesh cut(Mesh const& whole) {
    Mesh mesh = cut_members(whole);
    for (int const element : elements_.kept()) {
      for (int const node : whole.nodes_of_element(element)) mesh.corners.push_back(nodes_(node));
      mesh.first_corner.push_back(static_cast<std::int64_t>(mesh.corners.size()));
    }
    for (Instance& instance : mesh.instances) {
      instance.first_node = nodes_.count_below(instance.first_node);
      instance.first_element = elements_.count_below(instance.first_element);
    }
    return mesh;
  }

  template <class Value>
  Value cut_members(Value const& whole) {
    Value own;
    Value::members([&](auto const& member) { this->cut_member(whole, member, own); });
    return own;
  }

  template <class Value, class Member>
  void cut_member(Value const& whole, Member const& member, Value& own) {
    [[maybe_unused]] auto const& from = whole.*member.pointer;
    [[maybe_unused]] auto& to = own.*member.pointer;
    if constexpr (Member::is(kPerNode | kPerElement)) {
      to = (Member::is(kPerNode) ? nodes_ : elements_).pick(from);
    } else if constexpr (Member::is(kNodes | kElements)) {
      to = (Member::is(kNodes) ? nodes_ : elements_)(from);
    } else if constexpr (Member::is(kLoadTarget)) {
      to = (whole.kind == Load::Kind::kPoint ? nodes_ : elements_)(from);
    } else if constexpr (!Member::is(kRankZero | kConnectivity)) {
      to = cut(from);
    }
  }

  /// An item of a list that is about one node or element goes where that goes.
  template <class Item>
  bool belongs([[maybe_unused]] Item const& item) const {
    bool here = true;
    if constexpr (kListsMembers<Item>) {
      Item::members([&](auto const& member) {
        using Use = std::decay_t<decltype(member)>;
        if constexpr (Use::is(kNodes | kElements) && std::is_same_v<decltype(member.pointer), int Item::*>)
          here = (Use::is(kNodes) ? nodes_ : elements_)(item.*member.pointer) >= 0;
      });
    }
    return here;
  }

  /// A part that has one node of an equation has them all.
  bool belongs(Equation const& equation) const { return belongs(equation[0]); }

  Renumbering nodes_, elements_;
};

}  // namespace

void cut_model(Model const& whole, Part& part) { part.model = Cutter(whole.mesh, part).cut(whole); }

}  // namespace highfill
