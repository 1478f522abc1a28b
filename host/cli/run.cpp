// highfill run.
#include "host/run/run.hpp"

#include "host/cli/commands.hpp"
#include "host/parallel/ranks.hpp"

namespace highfill {

void run_command(RunOptions const& options) {
  std::unique_ptr<OutputFolder> folder;
  ranks::together([&] {
    if (ranks::first()) folder = std::make_unique<OutputFolder>(options.folder, options.input);
  });
  run_deck({options.input, options.checkpoint_every}, folder.get());
}

}  // namespace highfill
