// The journalled file against a string that is changed in the same way.
#include <gtest/gtest.h>

#include <random>

#include "host/storage/checksum.hpp"
#include "host/storage/journalled_file.hpp"
#include "tests/support/program.hpp"

namespace highfill::test::storage_test {
namespace {

namespace fs = std::filesystem;

TEST(Checksum, IsXxh3) { EXPECT_EQ(Checksum().hex(), "2d06800538d394c2"); }  // xxHash's published value for no bytes

TEST(JournalledFileProperty, ShowsItsWritesKeepsItsCommitsAndACopyOfItRollsBackToTheLastSync) {
  std::mt19937 random(3);
  Workspace const folder;
  fs::path const path = folder.path("file"), copy = folder.path("copy");
  for (int round = 0; round < 10; ++round) {
    std::string written, committed, synced;
    {
      JournalledFile file(path, BinaryFile::Mode::kCreate);
      for (int turn = 0; turn < 60; ++turn) {
        std::string bytes(random() % 9000, 'a');
        for (char& byte : bytes) byte = static_cast<char>(random());
        std::size_t const at = random() % (written.size() + 1);
        file.write(at, bytes.data(), bytes.size());
        written.replace(at, bytes.size(), bytes);
        if (random() % 3 == 0) file.commit((committed = written).size());
        if (committed == written && random() % 4 == 0) {
          file.sync();
          synced = committed;
        }
        std::size_t const from = random() % (written.size() + 1);
        std::string read(written.size() - from, 'a');
        file.read(from, read.data(), read.size());
        ASSERT_TRUE(read == written.substr(from));
        ASSERT_TRUE(read_file(path).substr(0, committed.size()) == committed);

        // What a kill would leave now.
        fs::copy_file(path, copy, fs::copy_options::overwrite_existing);
        if (fs::exists(JournalledFile::journal_of(path)))
          fs::copy_file(JournalledFile::journal_of(path), JournalledFile::journal_of(copy));
        JournalledFile const reopened(copy, BinaryFile::Mode::kChange);
        ASSERT_TRUE(read_file(copy).substr(0, synced.size()) == synced);
      }
    }
    EXPECT_TRUE(read_file(path) == committed);
    EXPECT_FALSE(fs::exists(JournalledFile::journal_of(path)));
  }
}

}  // namespace
}  // namespace highfill::test::storage_test
