// The parts of the report that only a site gets.
#pragma once

#include "host/embankment/verdict/site_findings.hpp"
#include "host/report/run_sections.hpp"

namespace highfill {

/// A line for each criterion, for the console as well.
std::vector<Page::Row> verdict_rows(SiteGuide const& guide, SiteFindings const& findings);

void show_verdict(Page& page, SiteGuide const& guide, SiteFindings const& findings);
void show_site(Page& page, StoredRun& run, SiteGuide const& guide, SiteFindings const& findings);

}  // namespace highfill
