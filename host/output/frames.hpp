// results.vtkhdf: the mesh once, then the fields of each frame, as a transient VTKHDF 2.0 unstructured grid.
#pragma once

#include <filesystem>
#include <future>

#include "host/model/model.hpp"
#include "host/output/hdf5_file.hpp"
#include "host/solver/observer.hpp"

namespace highfill {

class FrameWriter {
 public:
  FrameWriter(std::filesystem::path const& path, Model const& model);

  /// The frame count is raised last, so the file is whole whenever the run stops between frames.
  /// Results that can be detached are written in the background, and a failure then shows at the next call.
  void write(Moment const& moment, Results const& results);

  /// Waits until every frame is in the file.
  void finish();

 private:
  template <class Value, class Fill>
  void append_rows(std::string const& table, int rows, std::size_t columns, Fill const& fill);

  template <class Value, class OfMember>
  void write_constant(Site site, std::string const& name, OfMember const& of_member);

  void append_frame(Moment const& moment, Results const& results);
  int count_of(Site site) const;

  Model const& model_;
  Hdf5File file_;
  std::vector<std::string> constant_offsets_;  // tables that get a zero for each frame
  int frames_ = 0;
  double last_time_ = -1;
  std::unique_ptr<Results const> detached_;
  std::future<void> writing_;  // last, so that it is waited for before the rest is destroyed
};

}  // namespace highfill
