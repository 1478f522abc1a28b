// What a checkpoint knows of its model. It is taken from the model and not from the deck's text, so comments, names,
// layout and whatever only later steps use may change.
#pragma once

#include <string>
#include <vector>

#include "host/model/model.hpp"

namespace highfill {

/// Checksums in hexadecimal.
struct Fingerprint {
  std::vector<std::string> model;  // of the mesh, the materials, the constraints and the initial conditions
  std::vector<std::string> steps;
  std::vector<std::string> history_columns;
  std::vector<std::string> frame_variables;  // their names
};

Fingerprint fingerprint_of(Model const& model);

/// As checkpoints of format 1 have it.
Fingerprint first_fingerprint_of(Model const& model);

/// With the output requests alone, which are the same in every format.
Fingerprint fingerprint_of_output(Model const& model);

/// Why a run of the earlier model cannot go on as one of this; empty if it can. It may have gained steps and output.
std::string obstacle_to_resuming(Fingerprint const& earlier, Fingerprint const& now, Model const& model);

/// For a checkpoint of format 1: takes the parts that the first release misread as unchanged.
void excuse_corrections(Fingerprint& earlier, Fingerprint const& now, std::vector<Correction> const& corrections);

/// So that the columns which a history has already keep their places.
void put_new_columns_last(Fingerprint const& earlier, Fingerprint& now, std::vector<HistoryColumn>& columns);

}  // namespace highfill
