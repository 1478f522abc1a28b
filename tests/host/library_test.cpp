// The public interface, through the shared library alone.
#include <gmock/gmock.h>

#include <cmath>
#include <fstream>
#include <highfill/highfill.hpp>
#include <thread>

#include "host/support/scratch_folder.hpp"

namespace {

using testing::ElementsAre;
using testing::HasSubstr;

constexpr char const* kColumn = HIGHFILL_SOURCE_DIR "/cases/column-in-lifts/column.inp";

/// The exit code and the message.
template <class Call>
std::string error_of(Call const& call) {
  try {
    call();
  } catch (highfill::Error const& error) {
    return std::to_string(error.exit_code()) + " " + error.what();
  }
  return "";
}

struct Library : testing::Test {
  highfill::ScratchFolder const scratch;
  highfill::JobOptions options{scratch.path() / "out"};

  std::filesystem::path write(std::string const& name, std::string const& text) const {
    std::ofstream(scratch.path() / name) << text;
    return scratch.path() / name;
  }
};

// The column has M = 80,000 and weighs 20, in three lifts of 10.
TEST_F(Library, RunsADeckInSilenceAndReadsItsResults) {
  highfill::Job const job(kColumn);
  EXPECT_EQ(job.node_count(), 16);
  EXPECT_THAT(job.step_names(), ElementsAre("LIFT-1", "LIFT-2", "LIFT-3"));
  testing::internal::CaptureStdout();
  highfill::JobResults const results = job.run(options);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "");

  EXPECT_EQ(results.status(), "completed");
  EXPECT_EQ(results.steps().back().load_fraction, 1);
  EXPECT_THAT(results.frame_times(), ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(results.frame_steps(), ElementsAre(1, 1, 2, 3));
  EXPECT_THAT(results.element_labels(), ElementsAre(1, 2, 3));
  EXPECT_EQ(results.node_labels()[4], 11);
  EXPECT_EQ(results.coordinates().at(4, 2), 10);
  EXPECT_NEAR(results.history()["U3@PLATE"].back(), -0.0625, 1e-6);
  EXPECT_NEAR(results.field("U", 1).at(4, 2), -0.0125, 1e-6);
  EXPECT_NEAR(results.field("S").at(1, 2), -300, 1e-2);
  EXPECT_THAT(error_of([&] { results.field("PORE"); }), HasSubstr("has no field \"PORE\""));
  EXPECT_THAT(error_of([&] { results.field("U", 4); }), HasSubstr("has 4 frames"));
  EXPECT_THAT(error_of([&] { results.history()["U3@PLAT"]; }), HasSubstr("did you mean U3@PLATE"));
}

TEST_F(Library, ReplacesResultsOnlyByForceAndLeavesThoseInHandAsTheyWere) {
  highfill::Job const job(kColumn);
  highfill::JobResults const first = job.run(options);
  EXPECT_THAT(error_of([&] { job.run(options); }), testing::StartsWith("2 "));
  options.resume = true;
  EXPECT_EQ(job.run(options).frame_times().size(), 4);
  options = {options.out, true};
  EXPECT_EQ(job.run(options).field("U").values, first.field("U").values);
}

TEST_F(Library, SaysWhatIsWrongWithTheProgramsExitCode) {
  EXPECT_THAT(error_of([&] { highfill::Job(write("bad.inp", "*SOILS\n")); }),
              testing::ContainsRegex("^2 .*bad.inp:1: .SOILS"));
  EXPECT_THAT(error_of([&] { highfill::JobResults(scratch.path() / "none"); }),
              testing::ContainsRegex("^2 .*summary.json"));
  highfill::Job const loose(write("loose.inp", std::string("*INCLUDE, INPUT=") + kColumn +
                                                   "\n*STEP\n*STATIC\n*BOUNDARY, OP=NEW\nALL, 1, 2\n*END STEP\n"));
  EXPECT_THAT(error_of([&] { loose.run(options); }), testing::ContainsRegex("^3 .*nothing holds"));
  EXPECT_EQ(highfill::JobResults(options.out).status(), "failed");
  EXPECT_THAT(error_of([] { highfill::use_threads(4000); }), HasSubstr("started already"));
  std::thread([&] { EXPECT_THAT(error_of([&] { loose.run(options); }), HasSubstr("same thread")); }).join();
}

TEST_F(Library, TakesAnAccuracy) {
  EXPECT_THAT(error_of([] { highfill::use_accuracy(0); }), HasSubstr("give 1e-10 to 0.05"));
  highfill::use_accuracy(1e-10);
  EXPECT_NEAR(highfill::Job(kColumn).run(options).history()["U3@PLATE"].back(), -0.0625, 1e-11);
  highfill::use_accuracy(0.005);
}

TEST_F(Library, DrivesAPointToItsStrength) {
  highfill::PointTest test;
  test.file = write("soil.inp", "*ELASTIC\n50000, 0.3\n*MOHR COULOMB\n30, 0\n*MOHR COULOMB HARDENING\n10, 0\n");
  test.stress = {-100};
  test.legs = {"ds11=0, de22=-0.02, ds33=0"};
  EXPECT_NEAR(highfill::drive(test).path["s22"].back(), -(3 * 100 + 2 * 10 * std::sqrt(3)), 1e-3);
  test.legs = {"ds11=0, ds22=-500, ds33=0"};
  EXPECT_NE(highfill::drive(test).failure, "");
  test.stress = {NAN};
  EXPECT_THAT(error_of([&] { highfill::drive(test); }), HasSubstr("not finite"));
}

TEST_F(Library, NamesTheFileThatIsDamaged) {
  highfill::Job(kColumn).run(options);
  std::ofstream(options.out / "summary.json") << R"({"status": 7, "steps": [{}]})";
  highfill::JobResults const results(options.out);
  EXPECT_THAT(error_of([&] { results.status(); }), testing::ContainsRegex("^2 .*summary.json: is damaged"));
  EXPECT_THAT(error_of([&] { results.steps(); }), testing::ContainsRegex("^2 .*summary.json: is damaged"));
}

// In a process of its own, since subroutines stay loaded.
TEST(LibraryDeathTest, RunsAUserMaterial) {
  auto const strain = [] {
    highfill::use_threads(1);
    highfill::use_subroutines(HIGHFILL_SOURCE_DIR "/cases/user-material/umat.f");
    highfill::PointTest test;
    test.file = HIGHFILL_SOURCE_DIR "/cases/user-material/footing.inp";
    test.legs = {"ds11=0, ds22=-1, ds33=0"};
    return highfill::drive(test).path["e22"].back();
  };
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(std::exit(std::abs(strain() + 1 / 20000.0) < 1e-9 ? 0 : 1), testing::ExitedWithCode(0), "");
}

}  // namespace
