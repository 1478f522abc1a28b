// *AMPLITUDE.
#include <fmt/format.h>

#include "host/deck/reading.hpp"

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

Amplitude read_amplitude(Card const& card) {
  card.expect_supported();
  Amplitude amplitude;
  amplitude.name = card.name("NAME");
  amplitude.total_time = card.choice("TIME", {"STEP TIME", "TOTAL TIME"}) == 1;
  amplitude.absolute = card.choice("VALUE", {"RELATIVE", "ABSOLUTE"}) == 1;
  int const definition = card.choice("DEFINITION", {"TABULAR", "SMOOTH STEP", "EQUALLY SPACED", "PERIODIC"});
  if (definition == 1) amplitude.form = Amplitude::Form::kSmoothStep;
  if (definition == 3) amplitude.form = Amplitude::Form::kPeriodic;
  (definition < 2 ? read_pairs : definition == 2 ? read_equally_spaced : read_periodic)(card, amplitude);
  if (amplitude.values.empty()) throw card.problem("it has no data; add its points");

  double const scale_x = card.positive_or("SCALEX", 1), shift_x = card.real_or("SHIFTX", 0);
  double const scale_y = card.real_or("SCALEY", 1), shift_y = card.real_or("SHIFTY", 0);
  for (double& time : amplitude.times) time = scale_x * time + shift_x;
  amplitude.frequency /= scale_x;
  for (std::size_t i = 0; i < amplitude.values.size(); ++i) {
    amplitude.values[i] = scale_y * amplitude.values[i] + (definition == 3 && i > 0 ? 0 : shift_y);
  }
  return amplitude;
}

}  // namespace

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
