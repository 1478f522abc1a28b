// highfill report.
#include "host/run/write_report.hpp"

#include <fmt/format.h>

#include "host/cli/commands.hpp"

namespace highfill {

void report_command(std::filesystem::path const& folder) {
  OutputFolder const locked({folder, true, false}, folder);  // against a run that is at work there
  for (std::string const& line : write_report(folder)) fmt::print("{}\n", line);
  fmt::print("wrote {}\n", (folder / kReportFile).string());
}

}  // namespace highfill
