// report.html, from the files of a run.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace highfill {

/// For a site it also writes the tables and adds to summary.json. Returns the lines of the verdict.
std::vector<std::string> write_report(std::filesystem::path const& folder);

}  // namespace highfill
