#include "host/checkpoint/run_record.hpp"

#include <fmt/format.h>

#include "host/checkpoint/checkpoint_file.hpp"
#include "host/support/errors.hpp"

namespace highfill {
namespace {

constexpr std::pair<char const*, std::vector<std::string> Fingerprint::*> kPrints[] = {
    {"/fingerprint/model", &Fingerprint::model},
    {"/fingerprint/steps", &Fingerprint::steps},
    {"/fingerprint/history_columns", &Fingerprint::history_columns},
    {"/fingerprint/frame_variables", &Fingerprint::frame_variables}};

/// Writes or reads the numbers.
template <class Visit>
void serialize_numbers(RunRecord& record, Visit const& visit) {
  visit("steps_ended", record.reached.steps);
  visit("within_step", record.reached.within_next);
  visit("frames", record.frames.frames);
  visit("last_frame_time", record.frames.last_time);
  visit("history_rows", record.history.rows);
  visit("seconds", record.seconds);
  visit("writing_seconds", record.writing_seconds);
}

}  // namespace

void write_record(Hdf5File& file, RunRecord const& record, Fingerprint fingerprint) {
  fingerprint.steps.resize(record.reached.steps + (record.reached.within_next ? 1 : 0));
  for (auto const& [table, member] : kPrints) file.set_lines(table, fingerprint.*member);
  RunRecord copy = record;
  serialize_numbers(
      copy, [&file](char const* name, auto value) { file.set_attribute("/run", name, static_cast<double>(value)); });
  file.set_lines("/run/history_checksum", {record.history.checksum});
  file.set_lines("/run/warnings", record.warnings);
  std::map<std::string, std::vector<double>> columns;
  for (StepReport& step : copy.steps)
    step.serialize([&columns](char const* name, auto value) { columns[name].push_back(static_cast<double>(value)); });
  for (StepReport const& step : record.steps) columns["safety_factor"].push_back(step.safety_factor);
  for (auto const& [name, values] : columns) file.append("/run/steps/" + name, values, {0, values.size()});
}

RunRecord read_record(Hdf5File& file, std::filesystem::path const& path, Model& model, Fingerprint& fingerprint) {
  Fingerprint earlier;
  for (auto const& [table, member] : kPrints) earlier.*member = file.lines(table);
  bool const by_first_release = format_of(file) == 1;
  put_new_columns_last(earlier, fingerprint, model.history_columns);
  Fingerprint const now = by_first_release ? first_fingerprint_of(model) : fingerprint;
  if (by_first_release) excuse_corrections(earlier, now, model.corrections);
  if (std::string const obstacle = obstacle_to_resuming(earlier, now, model); !obstacle.empty()) {
    throw InputError(
        fmt::format("{}: is for a different model: {}; resume it with its own deck, or start again with --force in "
                    "place of --resume",
                    path.string(), obstacle));
  }
  auto const assign = [](auto& value, double stored) { value = static_cast<std::decay_t<decltype(value)>>(stored); };
  RunRecord record;
  serialize_numbers(record, [&](char const* name, auto& value) { assign(value, file.number("/run", name)); });
  record.history.checksum = file.lines("/run/history_checksum").at(0);
  record.warnings = file.lines("/run/warnings");
  for (Correction const& correction : model.corrections) {
    if (!by_first_release || correction.what.empty() || correction.first_step >= static_cast<int>(earlier.steps.size()))
      continue;
    model.warnings.push_back(
        fmt::format("an earlier highfill wrote the checkpoint, and it {}; the results so far may be wrong, so start "
                    "again with --force",
                    correction.what));
  }
  for (int index = 0; index < record.reached.steps; ++index) {
    StepReport& step = record.steps.emplace_back();
    step.name = model.steps.at(index).name;
    if (model.steps[index].is_strength_reduction())
      step.safety_factor = file.read<double>("/run/steps/safety_factor", index, 1)[0];
    step.serialize([&](char const* name, auto& value) {
      assign(value, file.read<double>(std::string("/run/steps/") + name, index, 1)[0]);
    });
  }
  return record;
}

}  // namespace highfill
