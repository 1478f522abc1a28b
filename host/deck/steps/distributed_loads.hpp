// A line of *DLOAD or *DSLOAD.
#pragma once

#include "host/deck/reading.hpp"

namespace highfill {

/// With a magnitude of 1 and no timing.
Load read_distributed_load(Card const& card, Row const& row, Step const& step, Reading& reading);

/// From 0, for one that has just been read.
int body_force_axis(Load const& load);

}  // namespace highfill
