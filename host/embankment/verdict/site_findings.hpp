// What a site's results say: settlement in service, how it is made up, and the verdict. Settlement is positive
// downwards, and service starts when the schedule ends.
#pragma once

#include "host/embankment/verdict/site_guide.hpp"
#include "host/report/stored_run.hpp"

namespace highfill {

struct Criterion {
  std::string key, name, unit;  // the first as in the site file
  double value = 0, limit = 0;  // a limit of 0 is none
  SiteGuide::Pair where{};      // in the deck's axes
  bool is_least = false;        // its limit is a minimum

  bool holds() const { return is_least ? value >= limit : value <= limit; }
};

struct PlateReading {
  double fill_depth = 0;
  double built[2] = {}, served[2] = {};  // in the fill, and in the ground below it
  std::vector<double> surface, ground;   // at each row of the history; NaN before the surface is there

  double in_service() const { return served[0] + served[1]; }
};

double interpolated(std::vector<double> const& x, std::vector<double> const& y, double at);

/// The steepest chord of one length on a line of settlements.
struct Chord {
  double from = 0, to = 0, slope = 0;
};

Chord steepest_chord(std::vector<double> const& x, std::vector<double> const& settlement, double length);

struct SiteFindings {
  int opening_frame = 0, end_frame = 0, mechanism_frame = -1;
  std::size_t opening_row = 0;
  std::vector<double> days;  // since work began, at each row of the history
  double service_years = 0;

  std::vector<double> settlement, of_ground;  // in service, at each column
  std::vector<int> axis;                      // the columns of the profile
  Chord on_axis;
  std::vector<PlateReading> plates;
  double toe_in_all = 0;
  std::vector<Criterion> criteria;

  /// The limits that are given: those that hold, and those that do not.
  std::pair<int, int> tally() const;
};

/// Empty unless the run went through its service life.
std::optional<SiteFindings> find_out(StoredRun& run, SiteGuide const& guide);

}  // namespace highfill
