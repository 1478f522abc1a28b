// Runs the program as a user would, in a folder of its own.
#pragma once

#include <filesystem>
#include <string>

namespace highfill::test {

struct Exit {
  int code = 0;
  std::string out, err;
};

class Workspace {
 public:
  Workspace();
  Workspace(Workspace const&) = delete;
  Workspace& operator=(Workspace const&) = delete;
  ~Workspace();

  std::filesystem::path path(std::string const& name) const { return folder_ / name; }
  std::filesystem::path write(std::string const& name, std::string const& bytes) const;
  std::string read(std::string const& name) const;

  /// `before` is shell text to put in front of the program, such as a ulimit.
  Exit highfill(std::string const& arguments, std::string const& before = "") const;

 private:
  std::filesystem::path folder_;
};

std::string read_file(std::filesystem::path const& path);

inline std::filesystem::path source_path(std::string const& name) {
  return std::filesystem::path(HIGHFILL_SOURCE_DIR) / name;
}

}  // namespace highfill::test
