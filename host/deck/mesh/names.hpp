// Turns the labels and the set and surface names that a deck uses into indices.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "host/deck/mesh/label_range.hpp"
#include "host/deck/syntax/card.hpp"
#include "host/model/step.hpp"

namespace highfill {

/// Among the indices of elements, those of outlines start here.
constexpr int kFirstOutline = 1 << 30;

/// Labels to indices within one instance.
class LabelMap {
 public:
  static constexpr int kAbsent = -1;
  static constexpr int kRefused = -2;  // defined on a line whose fault has been reported

  /// Before the first add(), makes look-up fast for these labels, in whatever order they come.
  void expect(std::vector<int> const& labels);

  /// Returns the index that the label had before, or kAbsent.
  int add(int label, int index);
  int find(int label) const;
  /// The labels in the range that have been added, ascending.
  std::vector<int> within(LabelRange const& range) const;

 private:
  bool is_dense(int label) const { return label >= first_ && label - first_ < static_cast<int>(dense_.size()); }

  std::vector<int> dense_;
  std::unordered_map<int, int> sparse_;  // labels far beyond their count
  int first_ = 0;
};

/// The labels and sets of nodes, or of elements. An instance's sets are named INSTANCE.SET.
struct Catalogue {
  std::string noun;
  std::map<std::string, LabelMap> labels;  // by instance; "" outside them
  std::map<std::string, IndexSet> sets;
  std::string assembly_name;
  std::map<std::string, IndexSet> outlines;  // taken out of the sets of these names, once all sets are read
  Diagnostics* diagnostics = nullptr;        // for notes

  /// A field that holds a label or a set's name, as seen from within an instance or from "". From there it
  /// may lack its instance, if only one has such a label or set.
  IndexSet members(Row const& row, int field, std::string const& instance = "") const;

  /// Null unless the field names a set.
  IndexSet named_set(Row const& row, int field, std::string const& instance) const;

  /// Appends what members() would give.
  void collect(Row const& row, int field, std::string const& instance, std::vector<int>& indices) const;

  /// The set that a parameter names.
  IndexSet set(Card const& card, std::string_view parameter, std::string const& instance = "") const;

  /// Those that were taken out of the set that a parameter names; else null.
  IndexSet outlines_in(Card const& card, std::string_view parameter, std::string const& instance) const;

  void extend(std::string const& name, std::vector<int> indices);

  /// The name under which a set that has been defined is filed; else null.
  std::string const* full_name(std::string const& name, std::string const& instance) const;

  /// The one instance whose labels pass the test; else null.
  std::string const* only_instance(std::function<bool(LabelMap const&)> const& holds) const;

 private:
  IndexSet find_set(std::string const& name, std::string const& instance) const;
  std::string missing_set(std::string const& name) const;
};

struct Names {
  Catalogue nodes{"node", {}, {}, {}, {}}, elements{"element", {}, {}, {}, {}};
  std::map<std::string, FaceSet> surfaces;
  std::map<std::string, IndexSet> node_surfaces;

  std::map<std::string, std::vector<int>> unsorted_node_sets;  // in the order given
  std::vector<bool> reversed;  // elements whose nodes were listed clockwise; empty if none

  FaceSet surface(Row const& row, int field, std::string const& instance = "") const;

  /// The faces on the side that a label such as S3 or P3 ends in.
  std::vector<Face> faces_on_side(Mesh const& mesh, std::vector<int> const& members, Row const& row,
                                  std::string_view label) const;

  /// Null unless the field names a surface of nodes.
  IndexSet node_surface(Row const& row, int field, std::string const& instance) const;
};

inline std::string qualified_name(std::string const& instance, std::string const& name) {
  return instance.empty() ? name : instance + "." + name;
}

}  // namespace highfill
