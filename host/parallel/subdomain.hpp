// The part of the model that this rank solves, and its place in the whole.
#pragma once

#include <optional>

#include "host/parallel/division.hpp"

namespace highfill {

class Subdomain {
 public:
  /// For all ranks together. Rank 0 gives the whole model, which must outlive this, and deals the parts out; the others
  /// give null. A rank that is alone solves the whole model itself.
  explicit Subdomain(Model const* whole);

  Model const& model() const { return part_ ? part_->model : *whole_; }
  std::vector<Neighbour> const& neighbours() const { return part_ ? part_->neighbours : nobody_; }

  /// Whether this rank answers for one of its nodes.
  bool owns(int node) const { return !part_ || !foreign_[node]; }

  // Of the whole model.
  Box const& box() const { return extent_.box; }

  /// From which the solver measures positions: the model's centre, but on any axis of symmetry.
  Point origin() const {
    Point const centre = box().centre();
    return {model().mesh.space == Space::kAxisymmetric ? 0 : centre[0], centre[1], centre[2]};
  }

  int whole_count(Site site) const { return site == Site::kNode ? extent_.nodes : extent_.elements; }
  int whole_index(Site site, int member) const { return part_ ? members(site)[member] : member; }

  /// The first of this rank's members whose index in the whole model is this or above.
  int first_from(Site site, int whole_index) const;

  // On rank 0 alone.
  Model const& whole() const { return *whole_; }
  int rank_of(Site site, int whole_index) const { return division_ ? division_->rank_of(site, whole_index) : 0; }

 private:
  struct Extent {
    Box box;
    int nodes = 0, elements = 0;
  };

  std::vector<int> const& members(Site site) const { return site == Site::kNode ? part_->nodes : part_->elements; }

  Model const* whole_;
  Extent extent_;
  std::optional<Division> division_;
  std::optional<Part> part_;
  std::vector<bool> foreign_;
  std::vector<Neighbour> nobody_;
};

}  // namespace highfill
