// An archive that also keeps arrays which are laid out as a body's are.
#pragma once

#include "host/solver/state/archive.hpp"
#include "host/solver/state/body.hpp"

namespace highfill {

class BodyArchive : public Archive {
 public:
  BodyArchive(Body const& body, Hdf5File* file, Way way) : Archive(file, way), body_(body) {}

  /// A column for each of a node's values. A field that is all zeros is left out of the file.
  void nodal(std::string const& table, Field const& field, NodalShape shape = {});

  /// Those of the elements that are present.
  void element_fields(std::string const& table, Field const& fields);

  /// The user's state variables in the elements that are not present, if the model has any such material.
  void absent_user_states(std::string const& table, Field const& fields);

  /// One for each element.
  void of_elements(std::string const& table, std::vector<double>& values);

 private:
  /// Saves or loads width() values of each element, of which value i is its field field_of(its block, i).
  void some_fields(std::string const& table, Field const& fields, decltype(Array::width) const& width,
                   int (*field_of)(ElementBlock const&, int));

  /// visit(member, its values in the file's order), for many members at once.
  void array(std::string const& table, Array array, std::function<void(int, double*)> const& visit);

  Body const& body_;
};

}  // namespace highfill
