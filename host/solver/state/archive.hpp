// Saves the solver's state to a checkpoint or loads it, by the same calls, which all ranks make together. Arrays are in
// the order of the deck's nodes and elements, so the file knows nothing of ranks, threads or back end.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "host/parallel/subdomain.hpp"
#include "host/solver/state/active_set.hpp"
#include "host/storage/hdf5_file.hpp"

namespace highfill {

class Archive {
 public:
  enum class Way { kSave, kLoad };

  /// Rank 0 alone has the file.
  Archive(Hdf5File* file, Way way) : file_(file), way_(way) {}

  bool loads() const { return way_ == Way::kLoad; }

  /// A function that keeps a named number, the same on every rank, as an attribute of this group.
  auto numbers(std::string group) {
    return [this, group = std::move(group)](char const* name, auto& value) {
      value = static_cast<std::decay_t<decltype(value)>>(number(group, name, static_cast<double>(value)));
    };
  }

  /// A short list, the same on every rank.
  void list(std::string const& table, std::vector<double>& values);

  bool has(std::string const& table) const;

 protected:
  /// An array over the nodes or the elements.
  struct Array {
    Site site;
    std::size_t columns;  // 0 where the members' values follow one another

    /// How many values a member has, in this rank's part or in the whole model.
    std::function<int(Model const&, ActiveSet const&, int member)> width;

    /// Copies the values of some of this rank's members to or from these places.
    std::function<void(std::vector<int> const& members, std::vector<double*> const& places)> copy;
  };

  /// Of a shared node, only the owner's values are saved or loaded.
  void array(std::string const& table, Array const& array, Subdomain const& subdomain, ActiveSet const& own,
             ActiveSet const& whole);

 private:
  double number(std::string const& group, char const* name, double value);

  Hdf5File* file_;
  Way way_;
};

}  // namespace highfill
