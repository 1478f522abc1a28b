#include "tests/support/breaks.hpp"

#include <random>

#include "host/parallel/ranks.hpp"
#include "tests/support/program.hpp"

namespace highfill::test {
namespace {

class Breaks : public Checkpoints {
 public:
  explicit Breaks(bool foreign_iterations) : foreign_iterations_(foreign_iterations) {}

  Reached start() const override { return reached_; }
  Hdf5File* resumed() override { return file_.get(); }

  bool due() override {
    if (++sweeps_ < next_) return false;
    next_ = sweeps_ + 2 + static_cast<long long>(random_() % (sweeps_ + 2));
    return true;
  }

  void write(Reached const& reached, std::function<void(Hdf5File*)> const& add_state) override {
    reached_ = reached;
    if (!reached.within_next) sweeps_ = next_ = 0;
    file_.reset();
    if (ranks::first()) file_ = std::make_unique<Hdf5File>(folder_.path("state.h5"), Hdf5File::Mode::kCreate);
    add_state(file_.get());
    if (foreign_iterations_ && file_ && file_->has("/iteration")) file_->set_attribute("/iteration", "version", 0.0);
    throw Interruption("break");
  }

 private:
  bool foreign_iterations_;
  Workspace folder_;
  std::unique_ptr<Hdf5File> file_;
  Reached reached_;
  long long sweeps_ = 0, next_ = 0;
  std::mt19937 random_{7};
};

}  // namespace

void analyse_with_breaks(Subdomain const& subdomain, Observer& observer, bool foreign_iterations,
                         std::function<void(Reached const&)> const& on_break) {
  for (Breaks breaks(foreign_iterations);;) {
    try {
      return analyse(subdomain, observer, &breaks);
    } catch (Interruption const&) {
      on_break(breaks.start());
    }
  }
}

}  // namespace highfill::test
