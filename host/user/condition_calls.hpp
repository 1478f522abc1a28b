// One call of DLOAD or DISP. Either may throw a UserStop.
#pragma once

#include "host/model/step.hpp"
#include "materials/elastic.hpp"

namespace highfill {

// The routines are shown the time at which the clock's increment ends.

/// The magnitude at a point, counted from 1, of an element or of its face.
double call_dload(UserLoad load, Clock const& clock, int element, int point, Vector<double> const& position);

/// The displacement or velocity of a node. The routine is given the deck's value to start from.
double call_disp(double value, Clock const& clock, int node, int direction, Point position);

}  // namespace highfill
