// The program's contract with scripts: flags, exit codes and files.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "host/deck/read_deck.hpp"
#include "host/solver/memory.hpp"
#include "host/support/errors.hpp"
#include "host/support/text.hpp"
#include "tests/support/grid.hpp"
#include "tests/support/program.hpp"
#include "tests/support/solve.hpp"

namespace highfill::test::command_line_test {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;

std::string block(double pressure) {
  return unit_cube().of(
             "*DENSITY\n2\n*ELASTIC\n50000, 0\n*DRUCKER PRAGER\n30, 1, 10\n*DRUCKER PRAGER HARDENING\n100, 0\n") +
         kSymmetry + "*STEP, NAME=Press\n*STATIC\n*DLOAD\nTOP, P2, " + std::to_string(pressure) +
         "\n*NODE PRINT, NSET=z1\nU3\n*END STEP\n";
}

class Program : public testing::Test, protected Workspace {
 protected:
  std::string const site_ = read_file(source_path("cases/valley/site.toml"));

  double last_value(std::string const& folder, int column) const {
    std::string const table = read(folder + "/history.csv");
    std::size_t at = table.rfind('\n', table.size() - 2);
    for (int i = 0; i < column; ++i) at = table.find(',', at + 1);
    return std::stod(table.substr(at + 1));
  }
};

TEST_F(Program, RunWritesItsFilesToAFolderNamedAfterTheDeck) {
  write("block.inp", block(50));
  Exit const exit = highfill("run block.inp --threads 2 --backend openmp");
  ASSERT_EQ(exit.code, 0) << exit.err;
  EXPECT_THAT(exit.out, AllOf(HasSubstr("step 1/1 Press"), testing::Not(HasSubstr("\r"))));
  EXPECT_THAT(read("block.out/history.csv"),
              testing::StartsWith("step,step_time,total_time,U3@Z1,U3@5,U3@6,U3@7,U3@8\n1,0,0,0,0,0,0,0\n1,1,1,"));
  EXPECT_NEAR(last_value("block.out", 3), -0.001, 1e-6);
  EXPECT_THAT(read("block.out/run.log"), HasSubstr("sweeps, residual"));
  json const summary = json::parse(read("block.out/summary.json"));
  EXPECT_EQ(summary["status"], "completed");
  EXPECT_EQ(summary["threads"], 2);
  EXPECT_EQ(summary["nodes"], 8);
  for (char const* key : {"message", "version", "backend", "ranks", "elements", "element_steps_per_second",
                          "peak_memory_bytes", "warnings"})
    EXPECT_TRUE(summary.contains(key)) << key;
  for (char const* key : {"name", "increments", "force_evaluations", "residual", "seconds"})
    EXPECT_TRUE(summary["steps"][0].contains(key)) << key;
}

TEST_F(Program, EarlierResultsAreKeptUnlessForcedAndABadDeckNeverReplacesThem) {
  write("block.inp", block(50));
  write("bad.inp", replaced(block(50), "*STATIC", "*STATIK"));
  write("out/notes.txt", "mine");
  ASSERT_EQ(highfill("run block.inp --out out").code, 0);
  std::string const history = read("out/history.csv");
  write("block.inp", block(25));
  Exit const refused = highfill("run block.inp --out out");
  EXPECT_EQ(refused.code, 2);
  EXPECT_THAT(refused.err, HasSubstr("--force"));
  EXPECT_EQ(highfill("run bad.inp --out out --force").code, 2);
  EXPECT_EQ(read("out/history.csv"), history);
  EXPECT_EQ(highfill("run block.inp --out out --force").code, 0);
  EXPECT_NEAR(last_value("out", 3), -0.0005, 1e-6);
  EXPECT_EQ(read("out/notes.txt"), "mine");
}

TEST_F(Program, CollapseExitsWith3AndSaysSoInTheSummary) {
  write("block.inp", block(103));
  Exit const exit = highfill("run block.inp");
  EXPECT_EQ(exit.code, 3);
  EXPECT_THAT(exit.err, AllOf(HasSubstr("step Press"), HasSubstr("collapse")));
  json const summary = json::parse(read("block.out/summary.json"));
  EXPECT_EQ(summary["status"], "failed");
  EXPECT_NEAR(summary["steps"][0]["load_fraction"].get<double>(), 1 / 1.03, 0.01);
}

TEST_F(Program, BadUsageExitsWith2) {
  write("model.cae", std::string("\x01\x02\0\0\0\0binary", 12));
  for (char const* arguments : {"", "fly", "run", "run missing.inp", "run .", "run model.cae", "check missing.inp",
                                "bench --threads 0", "embankment missing.toml"}) {
    Exit const exit = highfill(arguments);
    EXPECT_EQ(exit.code, 2) << arguments;
    EXPECT_NE(exit.err, "") << arguments;
  }
  EXPECT_EQ(highfill("--help").code, 0);
}

TEST_F(Program, AFileThatCannotBeWrittenExitsWith4) {
  write("block.inp", block(50));
  Exit const exit = highfill("run block.inp", "trap '' XFSZ; ulimit -f 100;");
  EXPECT_EQ(exit.code, 4);
  EXPECT_THAT(exit.err, HasSubstr("results.vtkhdf: cannot be written"));
}

TEST_F(Program, CheckReportsSizeQualityStableStepAndMemoryAndWritesNothing) {
  write("block.inp", block(50));
  Exit const exit = highfill("check block.inp");
  EXPECT_EQ(exit.code, 0);
  EXPECT_THAT(exit.out, AllOf(HasSubstr("1 C3D8R"), HasSubstr("aspect ratio  at most 1 "),
                              HasSubstr("stable step   0.00"), HasSubstr("memory        about")));
  EXPECT_FALSE(std::filesystem::exists(path("block.out")));
}

TEST_F(Program, OneTwoAndThreeThreadsGiveTheSameBits) {
  write("site.toml", replaced(site_, "lifts = 10", "lifts = 4") + "[analysis]\nfinite_strain = true\n");
  ASSERT_EQ(highfill("embankment site.toml --mesh-size 12 --deck-only").code, 0);
  write("site.out/both.inp", read("site.out/embankment.inp") +
                                 "*STEP\n*DYNAMIC, EXPLICIT\n, 0.5\n*DLOAD\nFILL, BX, 4\n*OUTPUT, HISTORY, OP=ADD, "
                                 "VARIABLE=PRESELECT\n*END STEP\n");
  for (std::string const threads : {"1", "2", "3"}) {
    ASSERT_EQ(highfill(fmt::format("run site.out/both.inp --backend openmp --threads {0} --out {0}", threads),
                       "OMP_WAIT_POLICY=passive")
                  .code,
              0);
    EXPECT_TRUE(read(threads + "/history.csv") == read("1/history.csv"));
    EXPECT_TRUE(read(threads + "/results.vtkhdf") == read("1/results.vtkhdf"));
  }
}

TEST_F(Program, AskingForAGpuThatIsNotThereExitsWith4) {
  write("block.inp", block(50));
  Exit const exit = highfill("run block.inp --backend cuda", "CUDA_VISIBLE_DEVICES=");
  EXPECT_EQ(exit.code, 4);
  EXPECT_THAT(exit.err, HasSubstr("no GPU can be used"));
  EXPECT_FALSE(std::filesystem::exists(path("block.out")));
}

TEST(Memory, AModelTooLargeForTheGpuIsRefusedWithTheBytesNeededAndFree) {
  MemoryNeed const needed = memory_needed(read_deck_text(block(50), "block.inp"), Backend::kCuda);
  EXPECT_NO_THROW(expect_room(needed, needed));
  EXPECT_THAT(
      [&] {
        expect_room(needed, {needed.host, 1000});
      },
      testing::ThrowsMessage<MachineFailure>(AllOf(HasSubstr(grouped(static_cast<long long>(needed.device)) + " bytes"),
                                                   HasSubstr("on the GPU, and 1,000 are free"))));
}

TEST_F(Program, AFrameThatCannotBeWrittenInTheBackgroundStillExitsWith4) {
  write("block.inp",
        replaced(block(50), "*END STEP", "*OUTPUT, FIELD, VARIABLE=PRESELECT, NUMBER INTERVAL=2000\n*END STEP"));
  Exit const exit = highfill("run block.inp --backend emulated-gpu", "trap '' XFSZ; ulimit -f 1000;");
  EXPECT_EQ(exit.code, 4);
  EXPECT_THAT(exit.err, testing::StartsWith("error: block.out/results.vtkhdf: cannot be written"));
}

TEST_F(Program, AFinerAccuracyGivesMoreDigitsAndABadOneIsRefused) {
  write("clay.inp", read_file(source_path("tests/decks/solver/nafems-nl1.inp")));
  ASSERT_EQ(highfill("run clay.inp --accuracy 1e-4").code, 0);
  EXPECT_EQ(json::parse(read("clay.out/summary.json"))["accuracy"], 1e-4);
  EXPECT_NEAR(last_value("clay.out", 3), 5.623, 0.002 * 5.623);  // the deck's radial return in 2000 increments
  for (char const* bad : {"0", "-1", "0.5", "nan", "fine"}) {
    Exit const exit = highfill(std::string("run clay.inp --force --accuracy ") + bad);
    EXPECT_EQ(exit.code, 2);
    EXPECT_THAT(exit.err, HasSubstr("is not a number from 1e-10 to 0.05"));
  }
}

// OpenMP prints its settings each time that a program is loaded.
TEST_F(Program, WaitingThreadsSoonSleepUnlessTheUserHasChosen) {
  write("block.inp", block(50));
  std::string const shown = "env -u OMP_WAIT_POLICY -u GOMP_SPINCOUNT OMP_DISPLAY_ENV=verbose";
  Exit const usual = highfill("run block.inp --threads 2", shown);
  if (usual.err.find("GOMP_SPINCOUNT") == std::string::npos) GTEST_SKIP() << "this is not GNU's OpenMP";
  EXPECT_THAT(usual.err, HasSubstr("GOMP_SPINCOUNT = '2000'"));
  Exit const chosen = highfill("run block.inp --force --threads 2", shown + " OMP_WAIT_POLICY=active");
  EXPECT_EQ(chosen.code, 0);
  EXPECT_THAT(chosen.err, testing::Not(HasSubstr("GOMP_SPINCOUNT = '2000'")));
}

TEST_F(Program, TheEmbankmentsBaseCarriesItsWholeWeight) {
  write("site.toml", site_);
  Exit const exit = highfill("embankment site.toml --mesh-size 6");
  ASSERT_EQ(exit.code, 0) << exit.err;
  EXPECT_EQ(exit.err, "");
  // The fill is the integral of (60 + 4 z)(120 + 4 (60 - z)) over its height.
  double const ground = 420.0 * 480 * (6 * 1.9 + 12 * 2.2 + 18 * 2.4), fill = 2304000 * 2.1, pavement = 30.0 * 60 * 420;
  EXPECT_NEAR(last_value("site.out", 11), 9.81 * (ground + fill) + pavement,
              1e-3 * 9.81 * fill + 4 * 10 * 72 * 2.1 * 9.81);
  EXPECT_EQ(json::parse(read("site.out/summary.json"))["steps"].size(), 12U);
}

TEST_F(Program, ABadSiteFileHasEveryProblemNamed) {
  write("site.toml",
        replaced(replaced(replaced(replaced(site_, "depth = 60", "depht = 60"), "lifts = 10", "lifts = \"ten\""),
                          "120000, 0.28", "120000, 0.6"),
                 "material = \"mudstone\"", "material = \"mudston\""));
  Exit const exit = highfill("embankment site.toml");
  EXPECT_EQ(exit.code, 2);
  EXPECT_THAT(exit.err, AllOf(HasSubstr("site.toml:6: valley.depht: there is no such key; did you mean depth?"),
                              HasSubstr("site.toml:30: fill.lifts: it is 'ten'"), HasSubstr("did you mean mudstone?"),
                              HasSubstr("site.toml:75: *ELASTIC in material ROCKFILL: Poisson's ratio is 0.6")));
  EXPECT_FALSE(std::filesystem::exists(path("site.out")));
}

TEST_F(Program, TheBenchmarksPlasticBricksAllYield) {
  Exit const exit = highfill("bench --json --elements 1000 --steps 10");
  ASSERT_EQ(exit.code, 0) << exit.err;
  json const laws = json::parse(exit.out)["laws"];
  ASSERT_EQ(laws.size(), 19U);
  std::set<std::string> const never_yield{"elastic", "anisotropic", "no-tension", "porous", "mises-creep"};
  for (json const& law : laws) EXPECT_EQ(law["yielding"], never_yield.count(law["name"]) > 0 ? 0 : 1) << law;
}

}  // namespace
}  // namespace highfill::test::command_line_test
