// A site's findings for scripts and spreadsheets.
#pragma once

#include "host/embankment/verdict/site_findings.hpp"

namespace highfill {

/// What goes under "site" in summary.json.
Json site_summary(SiteGuide const& guide, SiteFindings const& findings);

void write_site_tables(std::filesystem::path const& folder, SiteGuide const& guide, SiteFindings const& findings);

/// The limits that are given and could not be checked.
std::vector<std::string> unchecked_limits(SiteGuide const& guide, SiteFindings const& findings);

}  // namespace highfill
