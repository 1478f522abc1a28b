// A whole run, from a deck to the files of its folder. It needs a Runtime, and throws a Failure if it ends badly.
#pragma once

#include "host/model/model.hpp"
#include "host/output/console.hpp"
#include "host/output/folder.hpp"

namespace highfill {

struct RunRequest {
  std::filesystem::path deck;
  double checkpoint_every = 0;  // seconds
  Screen screen = Screen::kUsed;
  Model const* model = nullptr;  // of the deck, if it has been read already
};

/// For all ranks together. Rank 0 alone has the folder.
void run_deck(RunRequest const& request, OutputFolder* folder);

}  // namespace highfill
