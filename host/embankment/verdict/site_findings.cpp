#include "host/embankment/verdict/site_findings.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace highfill {
namespace {

class Finder {
 public:
  Finder(StoredRun& run, SiteGuide const& guide, int service)
      : run_(run), guide_(guide), service_(service), plane_(guide.is_section()) {}

  SiteFindings find() {
    std::vector<int> const& steps = run_.step_of_frame;
    found_.opening_frame = run_.real_frame_before(
        static_cast<int>(std::lower_bound(steps.begin(), steps.end(), service_) - steps.begin()));
    found_.end_frame = static_cast<int>(std::upper_bound(steps.begin(), steps.end(), service_) - steps.begin()) - 1;
    read_times();
    motion_ = run_.motion(found_.opening_frame, found_.end_frame);
    for (std::size_t i = 0; i < guide_.surface.size(); ++i) {
      found_.settlement.push_back(down(motion_[guide_.surface[i]]));
      found_.of_ground.push_back(down(motion_[guide_.ground[i]]));
    }
    judge_runway();
    judge_toe();
    judge_safety();
    for (std::size_t i = 0; i < guide_.plates.size(); ++i) read_plate(i);
    return found_;
  }

 private:
  double down(Vector<double> const& u) const { return 0.0 - (plane_ ? u.y : u.z); }
  double sideways(Vector<double> const& u) const { return std::hypot(u.x, plane_ ? 0 : u.y); }

  void read_times() {
    std::vector<double> const &steps = run_.history.at("step"), &times = run_.history.at("total_time");
    auto const end_of = [&steps](int step) {
      return std::upper_bound(steps.begin(), steps.end(), step + 1) - steps.begin() - 1;
    };
    for (std::ptrdiff_t row = 0; row <= end_of(service_); ++row)
      found_.days.push_back(std::max(0.0, times.at(row) - times.at(end_of(0))));
    found_.opening_row = end_of(service_ - 1);
    found_.service_years = (found_.days.back() - found_.days.at(found_.opening_row)) / kDaysInAYear;
  }

  /// On every line of the grid along the runway.
  void judge_runway() {
    Criterion most{"settlement", "Settlement of the runway", "m", -HUGE_VAL, guide_.limits.settlement};
    Criterion steepest{"differential", "", "mm/m", -1, guide_.limits.differential};
    std::map<double, std::vector<int>> lines;
    for (int const column : guide_.runway) {
      lines[guide_.place(column)[1]].push_back(column);
      if (found_.settlement[column] > most.value) most.where = guide_.place(column);
      most.value = std::max(most.value, found_.settlement[column]);
    }
    for (auto const& [y, columns] : lines) {
      std::vector<double> x, settlement;
      for (int const column : columns) {
        x.push_back(guide_.place(column)[0]);
        settlement.push_back(found_.settlement[column]);
      }
      Chord const chord = steepest_chord(x, settlement, guide_.limits.over);
      if (y == 0) std::tie(found_.axis, found_.on_axis) = std::pair(columns, chord);
      if (1000 * chord.slope <= steepest.value) continue;
      steepest.name = fmt::format("Differential settlement over {:.4g} m", chord.to - chord.from);
      steepest.value = 1000 * chord.slope;
      steepest.where = {(chord.from + chord.to) / 2, y};
    }
    found_.criteria = {most, steepest};
  }

  void judge_toe() {
    if (guide_.toe.empty()) return;
    std::vector<Vector<double>> const all = run_.displacement(found_.end_frame);
    Criterion most{"toe_movement", "Horizontal movement of the toe", "m", -1, guide_.limits.toe_movement};
    for (int const column : guide_.toe) {
      found_.toe_in_all = std::max(found_.toe_in_all, sideways(all[guide_.ground[column]]));
      if (sideways(motion_[guide_.ground[column]]) > most.value) most.where = guide_.place(column);
      most.value = std::max(most.value, sideways(motion_[guide_.ground[column]]));
    }
    found_.criteria.push_back(most);
  }

  /// The last that was found.
  void judge_safety() {
    for (int frame = 0; frame < static_cast<int>(run_.step_of_frame.size()); ++frame) {
      if (run_.safety_factor(run_.step_of_frame[frame]) > 0) found_.mechanism_frame = frame;
    }
    if (found_.mechanism_frame < 0) return;
    std::vector<Vector<double>> const slide =
        run_.motion(run_.real_frame_before(found_.mechanism_frame), found_.mechanism_frame);
    auto const is_less = [&slide](int a, int b) { return dot(slide[a], slide[a]) < dot(slide[b], slide[b]); };
    auto const column =
        std::max_element(guide_.surface.begin(), guide_.surface.end(), is_less) - guide_.surface.begin();
    found_.criteria.push_back({"safety_factor", "Safety factor", "",
                               run_.safety_factor(run_.step_of_frame[found_.mechanism_frame]),
                               guide_.limits.safety_factor, guide_.place(static_cast<int>(column)), true});
  }

  /// A layer's compression counts from when it was placed, which is when its top first moves.
  void read_plate(std::size_t index) {
    int const column = guide_.plates[index].column, ground = guide_.ground[column],
              count = guide_.surface[column] - ground + 1;
    PlateReading& plate = found_.plates.emplace_back();
    plate.fill_depth =
        run_.mesh.coordinates[guide_.surface[column]][plane_ ? 1 : 2] - run_.mesh.coordinates[ground][plane_ ? 1 : 2];
    std::vector<Vector<double>> before = run_.displacement(0, ground, count);
    for (int frame = 1; frame <= found_.opening_frame; ++frame) {
      if (run_.safety_factor(run_.step_of_frame[frame]) > 0) continue;
      std::vector<Vector<double>> const now = run_.displacement(frame, ground, count);
      int top = count - 1;
      while (top > 0 && dot(now.at(top), now.at(top)) == 0) --top;
      plate.built[0] += down(now[top] - before[top]) - down(now[0] - before[0]);
      before = now;
    }
    plate.built[1] = down(before[0]);
    plate.served[0] = found_.settlement[column] - found_.of_ground[column];
    plate.served[1] = found_.of_ground[column];
    for (auto const& [list, set] : {std::pair(&plate.surface, "POINT"), {&plate.ground, "GROUND"}}) {
      auto const read = run_.history.find(fmt::format("U{}@{}-{}", plane_ ? 2 : 3, set, index + 1));
      for (std::size_t row = 0; row < found_.days.size(); ++row)
        list->push_back(read == run_.history.end() ? NAN : 0.0 - read->second[row]);
    }
  }

  StoredRun& run_;
  SiteGuide const& guide_;
  int service_;
  bool plane_;
  std::vector<Vector<double>> motion_;  // in service
  SiteFindings found_;
};

}  // namespace

double interpolated(std::vector<double> const& x, std::vector<double> const& y, double at) {
  if (x.size() < 2) return y.at(0);
  std::size_t const next = std::upper_bound(x.begin() + 1, x.end() - 1, at) - x.begin();
  return y[next - 1] + (y[next] - y[next - 1]) * (at - x[next - 1]) / (x[next] - x[next - 1]);
}

/// The line is straight between its points, so the steepest chord has an end at one.
Chord steepest_chord(std::vector<double> const& x, std::vector<double> const& settlement, double length) {
  length = std::min(length, x.back() - x.front());
  auto const at = [&](double place) { return interpolated(x, settlement, place); };
  Chord steepest{x.front(), x.front() + length, 0};
  for (std::size_t i = 0; i < 2 * x.size() && length > 0; ++i) {
    double const from = std::max(x.front(), std::min(x[i / 2] - (i % 2 == 0 ? 0 : length), x.back() - length));
    double const slope = std::abs(at(from + length) - at(from)) / length;
    if (slope > steepest.slope) steepest = {from, from + length, slope};
  }
  return steepest;
}

std::pair<int, int> SiteFindings::tally() const {
  std::pair<int, int> counts;
  for (Criterion const& criterion : criteria)
    (criterion.holds() ? counts.first : counts.second) += criterion.limit > 0 ? 1 : 0;
  return counts;
}

std::optional<SiteFindings> find_out(StoredRun& run, SiteGuide const& guide) {
  auto const service = std::find(run.steps.begin(), run.steps.end(), kServiceStep) - run.steps.begin();
  Json const& steps = run.summary.at("steps");
  bool const served = service > 0 && service < static_cast<std::ptrdiff_t>(steps.size()) &&
                      steps.at(service).at("load_fraction") >= 1 - 1e-9;
  if (!served || run.step_of_frame.empty() || run.step_of_frame.front() > 0) return std::nullopt;
  return Finder(run, guide, static_cast<int>(service)).find();
}

}  // namespace highfill
