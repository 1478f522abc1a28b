// Writes a mesh and its sets as keywords.
#pragma once

#include <string_view>
#include <vector>

#include "host/support/output_file.hpp"
#include "mesh/mesh.hpp"

namespace highfill {

void write_mesh(OutputFile& file, Mesh const& mesh);

/// `keyword` is NSET or ELSET. Consecutive labels are written as a range.
void write_set(OutputFile& file, std::string_view keyword, std::string_view name, std::vector<int> const& labels);

}  // namespace highfill
