// results.vtkhdf: the mesh once, then the fields of each frame, as a transient VTKHDF 2.0 unstructured grid.
#pragma once

#include <filesystem>
#include <future>

#include "host/model/model.hpp"
#include "host/model/observer.hpp"
#include "host/storage/hdf5_file.hpp"

namespace highfill {

/// Raised when a reader of older files would misread the new ones.
constexpr int kResultsFormat = 1;

/// How far the file has come.
struct FrameMark {
  int frames = 0;
  double last_time = -1;
};

/// Throws an InputError unless the file has those frames, of this model.
void expect_frames(std::filesystem::path const& path, Model const& model, FrameMark const& mark);

class FrameWriter {
 public:
  /// Goes on from the mark, and drops any later frames. A variable that the earlier frames lack is NaN in them.
  FrameWriter(std::filesystem::path const& path, Model const& model, FrameMark const& mark = {});

  /// The frame count is raised last, so the file is whole whenever the run stops between frames.
  /// Results that can be detached are written in the background, and a failure then shows at the next call.
  void write(Moment const& moment, Results const& results);

  /// Waits until every frame is in the file.
  void finish();

  /// The same, and until they are on the disk.
  FrameMark sync();

 private:
  void write_mesh();
  void rewind();

  template <class Value, class Fill>
  void append_rows(std::string const& table, int rows, std::size_t columns, Fill const& fill);

  template <class Value, class OfMember>
  void write_constant(Site site, std::string const& name, OfMember const& of_member);

  void append_frame(Moment const& moment, Results const& results);
  int count_of(Site site) const;

  Model const& model_;
  Hdf5File file_;
  int frames_;
  double last_time_;
  std::unique_ptr<Results const> detached_;
  std::future<void> writing_;  // last, so that it is waited for before the rest is destroyed
};

}  // namespace highfill
