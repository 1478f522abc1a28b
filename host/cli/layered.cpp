// highfill layered.
#include <fmt/format.h>

#include "host/cli/commands.hpp"
#include "host/layered/layered_deck.hpp"
#include "host/layered/layered_file.hpp"
#include "host/layered/layered_report.hpp"
#include "host/solver/runtime.hpp"
#include "host/support/machine.hpp"

namespace highfill {

void layered_command(RunOptions const& options, bool writes_deck) {
  using layered::kCurveFile, layered::kSectionFile, layered::kTroughFile, layered::kLiningFile, layered::LiningForce;
  constexpr char const* kCheckDeck = "check.inp";
  Stopwatch const watch;
  layered::Problem const problem = layered::read_problem(options.input);
  std::vector<std::string> const files{kCurveFile, kSectionFile, kTroughFile, kLiningFile, kCheckDeck};
  OutputFolder folder(options.folder, options.input, files);
  layered::Estimate const estimate(problem, Runtime::threads());
  folder.claim();
  for (std::string const& name : files) std::filesystem::remove(folder.path() / name);
  layered::write_page(folder.path(), problem, estimate, {Runtime::threads()});
  layered::write_tables(folder.path(), problem, estimate, watch.seconds());

  for (int order = 1; order <= problem.orders; ++order)
    fmt::print("settlement to order {}: {:.5g}\n", order, estimate.settlement(order));
  fmt::print("the next order would add {:.2g}\n", estimate.next_term);
  for (auto const& [name, member] : {std::pair("thrust", &LiningForce::thrust), {"moment", &LiningForce::moment}}) {
    if (problem.tunnel)
      fmt::print("{} in the lining: {:.4g} to {:.4g}\n", name, estimate.range_of(member).from,
                 estimate.range_of(member).to);
  }
  for (std::string const& warning : estimate.warnings) fmt::print(stderr, "warning: {}\n", warning);
  if (writes_deck) {
    Replacement deck(folder.path() / kCheckDeck);
    int const elements = layered::write_check_deck(deck.path(), problem, estimate.series);
    deck.commit();
    fmt::print("to check it on {} elements: highfill run {} --out {}\n", elements,
               (folder.path() / kCheckDeck).string(), (folder.path() / "check.out").string());
  }
  fmt::print("completed in {:.2f} s; results are in {}\n", watch.seconds(), folder.path().string());
}

}  // namespace highfill
