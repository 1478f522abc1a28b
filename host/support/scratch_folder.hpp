// A new folder under the system's temporary one, removed with all that it holds.
#pragma once

#include <cstdlib>
#include <filesystem>

#include "host/support/errors.hpp"

namespace highfill {

class ScratchFolder {
 public:
  ScratchFolder() {
    std::error_code error;
    std::string name = (std::filesystem::temp_directory_path(error) / "highfill-XXXXXX").string();
    if (error || mkdtemp(name.data()) == nullptr)
      throw MachineFailure("no temporary folder can be made; set TMPDIR to a folder with room");
    path_ = name;
  }
  ScratchFolder(ScratchFolder const&) = delete;
  ScratchFolder& operator=(ScratchFolder const&) = delete;
  ~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }

  std::filesystem::path const& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace highfill
