#include "host/output/folder.hpp"

#include <fmt/format.h>

#include "host/storage/journalled_file.hpp"
#include "host/support/errors.hpp"

namespace highfill {

namespace fs = std::filesystem;

OutputFolder::OutputFolder(FolderOptions const& options, fs::path const& input, std::vector<std::string> inputs)
    : options_(options),
      path_(options.out.empty() ? fs::path(input.stem().string() + ".out") : options.out),
      inputs_(std::move(inputs)) {
  std::error_code error;
  if (fs::exists(path_, error) && !fs::is_directory(path_, error)) {
    throw InputError(fmt::format("{}: is a file; name a folder with --out", path_.string()));
  }
  if (fs::exists(lock_file(), error)) lock();
  resumes_ = options.resume && fs::exists(checkpoint(), error);
  expect_nothing_to_lose();
}

std::vector<fs::path> OutputFolder::reports() const {
  return {path_ / kReportFile,  path_ / kVerdictFile, path_ / kMapFile,
          path_ / kProfileFile, path_ / kPointsFile,  path_ / kTimesFile};
}

/// The file stays, since removing it would let two runs each lock one of their own.
void OutputFolder::lock() {
  lock_ = std::make_unique<BinaryFile>(lock_file(), BinaryFile::Mode::kCreate);
  BinaryFile::Lock const outcome = lock_->lock();
  locks_ = outcome == BinaryFile::Lock::kTaken;
  if (outcome != BinaryFile::Lock::kBusy) return;
  throw InputError(fmt::format("{}: is in use by another run; wait for it to end, or name another folder with --out",
                               path_.string()));
}

void OutputFolder::expect_nothing_to_lose() const {
  if (options_.force || resumes_) return;
  std::error_code error;
  std::vector<fs::path> written = results();
  for (std::size_t i = 0; i < inputs_.size() && !options_.resume; ++i) written.push_back(path_ / inputs_[i]);
  for (fs::path const& file : written) {
    if (!fs::exists(file, error)) continue;
    throw InputError(fmt::format("{}: already holds {}{}--force to replace it, or --out to name another folder",
                                 path_.string(), file.filename().string(),
                                 file == checkpoint() ? "; use --resume to go on from it, "
                                 : options_.resume    ? ", but no checkpoint.h5 to resume from; use "
                                                      : "; use "));
  }
}

void OutputFolder::claim() {
  std::error_code error;
  fs::create_directories(path_, error);
  if (!error && !lock_) {
    lock();
    expect_nothing_to_lose();
  }
  std::vector<fs::path> stale = resumes_ ? reports() : results();
  stale.push_back(summary());
  if (!resumes_) stale.push_back(JournalledFile::journal_of(frames()));
  for (fs::path const& file : results()) stale.push_back(Replacement::partial_of(file));
  for (fs::path const& file : stale) {
    if (!error) fs::remove(file, error);
  }
  if (error) throw MachineFailure(fmt::format("{}: cannot be written: {}", path_.string(), error.message()));
}

}  // namespace highfill
