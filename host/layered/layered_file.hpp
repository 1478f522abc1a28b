// The case file of highfill layered.
#pragma once

#include <filesystem>

#include "host/layered/method/problem.hpp"

namespace highfill::layered {

/// Throws an InputError that names every key at fault.
Problem read_problem(std::filesystem::path const& path);

}  // namespace highfill::layered
