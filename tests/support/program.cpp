#include "tests/support/program.hpp"

#include <fmt/format.h>
#include <sys/wait.h>

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace highfill::test {

namespace fs = std::filesystem;

Workspace::Workspace() {
  std::string name = (fs::temp_directory_path() / "highfill-test-XXXXXX").string();
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  folder_ = name;
}

Workspace::~Workspace() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

fs::path Workspace::write(std::string const& name, std::string const& bytes) const {
  fs::create_directories(path(name).parent_path());
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

std::string read_file(fs::path const& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path.string());
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

std::string Workspace::read(std::string const& name) const { return read_file(path(name)); }

Exit Workspace::highfill(std::string const& arguments, std::string const& before) const {
  std::string const command = fmt::format("cd '{}' && ({} '{}' {}) >stdout.txt 2>stderr.txt", folder_.string(), before,
                                          HIGHFILL_PROGRAM, arguments);
  int const status = std::system(command.c_str());
  return {WEXITSTATUS(status), read("stdout.txt"), read("stderr.txt")};
}

}  // namespace highfill::test
