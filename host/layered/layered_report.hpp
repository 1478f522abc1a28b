// The results of highfill layered, for people, scripts and spreadsheets.
#pragma once

#include <filesystem>

#include "host/layered/method/estimate.hpp"
#include "host/support/threads.hpp"

namespace highfill::layered {

constexpr char const *kCurveFile = "load-settlement.csv", *kSectionFile = "section.csv", *kTroughFile = "surface.csv",
                     *kLiningFile = "lining.csv";

/// Those files and summary.json.
void write_tables(std::filesystem::path const& folder, Problem const& problem, Estimate const& estimate,
                  double seconds);

void write_page(std::filesystem::path const& folder, Problem const& problem, Estimate const& estimate, Threads threads);

}  // namespace highfill::layered
