// A layered problem as a deck, with Mohr-Coulomb ground and a lining of solid elements.
#pragma once

#include <filesystem>

#include "host/layered/method/series.hpp"

namespace highfill::layered {

/// In the series' box. It is plane if nothing changes along y, and uses what symmetry there is. Returns the number of
/// elements.
int write_check_deck(std::filesystem::path const& path, Problem const& problem, Series const& series);

}  // namespace highfill::layered
