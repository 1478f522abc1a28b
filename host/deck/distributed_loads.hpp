// A line of *DLOAD or *DSLOAD.
#pragma once

#include "host/deck/reading.hpp"

namespace highfill {

/// With a magnitude of 1 and no timing.
Load read_distributed_load(Card const& card, Row const& row, Step const& step, Reading& reading);

}  // namespace highfill
