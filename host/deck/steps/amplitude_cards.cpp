// *AMPLITUDE.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "host/deck/reading.hpp"
#include "host/support/text.hpp"

namespace highfill {
namespace {

void read_pairs(Card const& card, Amplitude& amplitude) {
  for (int i = 0; i < card.row_count(); ++i) {
    Row const row = card.row(i);
    if (row.size() % 2 == 1 && !row.continues()) {
      throw row.problem(fmt::format("the line has {} values; give pairs of time and amplitude", row.size()));
    }
    for (int field = 0; field < row.size(); field += 2) {
      double const time = row.real_or(field, 0, "the time");
      if (!amplitude.times.empty() && time <= amplitude.times.back()) {
        throw row.problem(fmt::format("time {} follows time {}; use times that rise", time, amplitude.times.back()));
      }
      amplitude.times.push_back(time);
      amplitude.values.push_back(row.real_or(field + 1, 0, "the amplitude"));
    }
  }
}

void read_values(Card const& card, int first_row, Amplitude& amplitude) {
  for (int i = first_row; i < card.row_count(); ++i) {
    Row const row = card.row(i);
    for (int field = 0; field < row.size(); ++field) amplitude.values.push_back(row.real_or(field, 0, "the amplitude"));
  }
}

void read_equally_spaced(Card const& card, Amplitude& amplitude) {
  card.text("FIXED INTERVAL");
  double const interval = card.positive_or("FIXED INTERVAL", 0), begin = card.real_or("BEGIN", 0);
  read_values(card, 0, amplitude);
  for (std::size_t i = 0; i < amplitude.values.size(); ++i)
    amplitude.times.push_back(begin + static_cast<double>(i) * interval);
}

void read_periodic(Card const& card, Amplitude& amplitude) {
  constexpr int kMostTerms = 100000;
  Row const row = card.row(0);
  row.expect_at_most(4, "terms, circular frequency, start time, A0");
  int const terms = row.integer(0, "the number of terms");
  amplitude.frequency = row.real(1, "the circular frequency");
  amplitude.times = {row.real_or(2, 0, "the start time")};
  amplitude.values = {row.real_or(3, 0, "A0")};
  read_values(card, 1, amplitude);
  if (terms < 1 || terms > kMostTerms || amplitude.frequency <= 0 ||
      static_cast<int>(amplitude.values.size()) > 2 * terms + 1) {
    throw row.problem(fmt::format(
        "there are {} terms of frequency {} with {} coefficients; give a positive frequency and A, B for each term",
        terms, amplitude.frequency, amplitude.values.size() - 1));
  }
  amplitude.values.resize(2 * terms + 1);
}

void read_modulated(Card const& card, Amplitude& amplitude) {
  Row const row = card.only_row();
  row.expect_at_most(5, "A0, A, start time, two circular frequencies");
  amplitude.times = {row.real_or(2, 0, "the start time")};
  amplitude.values = {row.real_or(0, 0, "A0"), row.real(1, "A"), row.real(3, "the first frequency"),
                      row.real(4, "the second frequency")};
  if (amplitude.values[2] <= 0 || amplitude.values[3] <= 0)
    throw row.problem("a frequency is not positive; use values above 0");
}

void read_decay(Card const& card, Amplitude& amplitude) {
  Row const row = card.only_row();
  row.expect_at_most(4, "A0, A, start time, decay time");
  amplitude.times = {row.real_or(2, 0, "the start time")};
  amplitude.values = {row.real_or(0, 0, "A0"), row.real(1, "A"), row.real(3, "the decay time")};
  if (amplitude.values[2] <= 0)
    throw row.problem(fmt::format("the decay time is {}; use a value above 0", amplitude.values[2]));
}

Amplitude read_amplitude(Card const& card) {
  card.expect_supported();
  Amplitude amplitude;
  amplitude.name = card.name("NAME");
  amplitude.total_time = card.choice("TIME", {"STEP TIME", "TOTAL TIME"}) == 1;
  amplitude.absolute = card.choice("VALUE", {"RELATIVE", "ABSOLUTE"}) == 1;
  using Form = Amplitude::Form;
  constexpr std::pair<Form, decltype(&read_pairs)> kReaders[] = {
      {Form::kTabular, read_pairs},     {Form::kSmoothStep, read_pairs},    {Form::kTabular, read_equally_spaced},
      {Form::kPeriodic, read_periodic}, {Form::kModulated, read_modulated}, {Form::kDecay, read_decay}};
  int const definition =
      card.choice("DEFINITION", {"TABULAR", "SMOOTH STEP", "EQUALLY SPACED", "PERIODIC", "MODULATED", "DECAY"});
  amplitude.form = kReaders[definition].first;
  kReaders[definition].second(card, amplitude);
  if (amplitude.values.empty()) throw card.problem("it has no data; add its points");

  double const scale_x = card.positive_or("SCALEX", 1), shift_x = card.real_or("SHIFTX", 0);
  double const scale_y = card.real_or("SCALEY", 1), shift_y = card.real_or("SHIFTY", 0);
  for (double& time : amplitude.times) time = scale_x * time + shift_x;
  amplitude.frequency /= scale_x;
  for (std::size_t i = 0; i < amplitude.values.size(); ++i) {
    double& value = amplitude.values[i];
    if (definition > 3 && i > 1) {
      value *= amplitude.form == Form::kDecay ? scale_x : 1 / scale_x;
    } else {
      value = scale_y * value + (definition >= 3 && i > 0 ? 0 : shift_y);
    }
  }
  return amplitude;
}

/// An acceleration becomes a table, with 1280 rows to a swing.
constexpr long long kMostSwings = 100000000, kMostSwingsIntegrated = 40000;

/// Up to this time. A decay ends by itself, but its steps still have to count beside its start.
void expect_few_swings(Card const& card, Amplitude const& amplitude, double end, long long most) {
  double const start = amplitude.times[0], period = amplitude.shortest_period();
  if (!std::isfinite(period)) return;
  if (period <= 1e-9 * std::abs(start)) {
    throw card.problem(fmt::format(
        "amplitude {} changes within a time of {:.3g}, which is too short beside its start, {:g}; check its data",
        amplitude.name, period, start));
  }
  if (amplitude.form != Amplitude::Form::kDecay && end - std::max(start, 0.0) > static_cast<double>(most) * period) {
    throw card.problem(
        fmt::format("amplitude {} swings in a time of {:.3g}, and would repeat over {} times in this step; check its "
                    "data and the step's period",
                    amplitude.name, period, grouped(most)));
  }
}

}  // namespace

void check_amplitudes(Card const& head, Step const& step, Model const& model) {
  std::set<int> used;
  for (Load const& load : step.loads) used.insert(load.timing.amplitude);
  for (Boundary const& boundary : step.boundaries) used.insert(boundary.amplitude);
  for (FieldSetting const& setting : step.fields) used.insert(setting.amplitude);
  used.erase(kNoAmplitude);
  for (int const index : used)
    expect_few_swings(head, model.amplitudes[index], model.amplitude_time(index, step, step.period), kMostSwings);
}

int running_sum_of(Card const& card, int amplitude, Step const& step, Model& model) {
  Amplitude const source = amplitude != kNoAmplitude ? model.amplitudes[amplitude]
                                                     : Amplitude{"", Amplitude::Form::kTabular, false, false, {0}, {1}};
  bool const straight = source.form == Amplitude::Form::kTabular;
  if (source.total_time && !straight)
    throw card.problem("in total time, an acceleration needs a table; use step time for this amplitude");
  double const offset = source.total_time ? 0 : step.start_time, start = step.start_time - offset;
  double const end = std::max(start + step.period, source.total_time ? source.times.back() : 0);
  expect_few_swings(card, source, end, kMostSwingsIntegrated);
  Amplitude sum{source.name, Amplitude::Form::kRunningSum, true, false, {step.start_time}, {source.at(start), 0}};
  auto const add = [&sum](double time, double value) {
    if (time <= sum.times.back()) return;
    double const gain = (time - sum.times.back()) * (sum.values.end()[-2] + value) / 2;
    sum.values.insert(sum.values.end(), {value, sum.values.back() + gain});
    sum.times.push_back(time);
  };
  for (double from = start; from < end;) {
    double const to = std::min(end, source.next_turn(from));
    for (int pieces = straight ? 1 : 32, i = 1; i <= pieces; ++i) {
      double const time = from + (to - from) * i / pieces;
      add(offset + time, source.at(time));
    }
    from = to;
  }
  add(offset + end + step.period, source.at(end));  // it then keeps its last value
  model.amplitudes.push_back(std::move(sum));
  return static_cast<int>(model.amplitudes.size()) - 1;
}

int amplitude_of(Card const& card, Reading& reading) {
  if (!card.has("AMPLITUDE")) return kNoAmplitude;
  std::string const name = card.name("AMPLITUDE");
  if (reading.amplitude_indices.count(name) == 0) {
    Card const& definition = reading.named_card("AMPLITUDE", card, "AMPLITUDE");
    reading.model.amplitudes.push_back(read_amplitude(definition));
    reading.amplitude_indices[name] = static_cast<int>(reading.model.amplitudes.size()) - 1;
    if (definition.real_or("SMOOTH", 0) != 0) {
      reading.diagnostics.warning(
          definition.problem("SMOOTH is not applied: the corners stay sharp; SMOOTH STEP rounds them"));
    }
  }
  return reading.amplitude_indices[name];
}

}  // namespace highfill
