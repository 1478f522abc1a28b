// Runs a deck and prints where it settles most; then compresses its material in an oedometer.
#include <cstdio>
#include <highfill/highfill.hpp>

int main(int count, char** arguments) try {
  if (count != 2) {
    std::fputs("usage: settle DECK.inp\n", stderr);
    return 2;
  }
  highfill::Job const job(arguments[1]);
  std::printf("%d elements, %zu steps\n", job.element_count(), job.step_names().size());

  highfill::JobOptions options;
  options.force = true;
  highfill::JobResults const results = job.run(options);
  highfill::FrameField const u = results.field("U");
  std::vector<int> const labels = results.node_labels();
  std::size_t lowest = 0;
  for (std::size_t node = 0; node < labels.size(); ++node) lowest = u.at(node, 2) < u.at(lowest, 2) ? node : lowest;
  std::printf("node %d settles %.5f\n", labels[lowest], -u.at(lowest, 2));

  highfill::PointTest oedometer;
  oedometer.file = arguments[1];
  oedometer.legs = {"de11=0, ds22=-100, de33=0"};
  std::printf("a load of 100 strains it by %.5f\n", -highfill::drive(oedometer).path["e22"].back());
  return 0;
} catch (highfill::Error const& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return error.exit_code();
}
