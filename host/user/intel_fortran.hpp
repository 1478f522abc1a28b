// What Intel's Fortran compiler allows, and gfortran has no flag for.
#pragma once

#include <filesystem>

#include "host/user/staging.hpp"

namespace highfill {

/// Rewrites the staged copies at each such error in gfortran's log. Returns whether it changed any.
bool adapt_to_gfortran(StagedSource const& source, std::filesystem::path const& log);

/// Abaqus has Intel's compiler read so many columns of fixed form.
constexpr int kFixedFormColumns = 132;

}  // namespace highfill
