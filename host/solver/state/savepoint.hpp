// What is needed to undo a static increment whose state is being committed as it goes, or a whole step.
#pragma once

#include "host/solver/state/body_archive.hpp"

namespace highfill {

Field copy_of(Field const& field);

class Savepoint {
 public:
  /// Of the body as it is.
  explicit Savepoint(Body const& body);

  void restore(Body& body) const;

  /// The body that it holds.
  void serialize(BodyArchive& archive, std::string const& group = "/step/savepoint");

  /// The three members below.
  void serialize_stall(BodyArchive& archive);

  Field travelled;          // the part of the increment that has been committed; empty for a whole step
  ElementTally assessment;  // of the increment when it stalled
  double size = 0;          // and its norm then

 private:
  Field element_fields_, position_, displacement_;
  Energies energies_;
};

}  // namespace highfill
