// Turns whatever is thrown inside the library into the one exception of its interface.
#pragma once

#include "highfill/highfill.hpp"
#include "host/support/errors.hpp"

namespace highfill {

template <class Call>
auto guarded(Call const& call) {
  try {
    return call();
  } catch (Error const&) {
    throw;
  } catch (std::exception const& caught) {
    Failure const failure = as_failure(caught);
    throw Error(failure.code(), failure.what());
  }
}

}  // namespace highfill
