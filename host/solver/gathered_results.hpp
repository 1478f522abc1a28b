// The observer is on rank 0 and sees the whole model. The other ranks answer its questions.
#pragma once

#include <functional>

#include "host/model/observer.hpp"
#include "host/parallel/subdomain.hpp"
#include "host/solver/state/active_set.hpp"

namespace highfill {

/// For all ranks together. Only rank 0 looks, and only there does the whole model's presence count.
void look_at_whole(Subdomain const& subdomain, ActiveSet const& whole_active_set, Results const& own,
                   std::function<void(Results const&)> const& look);

}  // namespace highfill
