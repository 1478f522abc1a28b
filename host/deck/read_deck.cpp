#include "host/deck/read_deck.hpp"

#include "host/deck/reading.hpp"
#include "host/support/machine.hpp"
#include "host/user/job.hpp"

namespace highfill {
namespace {

Model read_model(Deck deck, std::filesystem::path const& name, Diagnostics& diagnostics) {
  Reading reading(std::move(deck), diagnostics);
  reading.model.title = reading.deck.title;
  assemble_mesh(reading);
  read_sets(reading);
  settle_plane_mesh(reading);
  read_surfaces(reading);
  read_sections(reading);
  read_constraints(reading);
  read_initial_conditions(reading);
  join_far_field(reading);
  read_steps(reading);
  lay_out_materials(reading);

  // The checks call user subroutines, which have to be told first that the analysis begins.
  Model& model = reading.model;
  model.job = job_of(name);
  model.job.nodes = model.mesh.node_count();
  model.job.elements = model.mesh.element_count();
  model.job.only_explicit = has_only_explicit_steps(reading.deck);
  JobInHand const job(model);
  check_deck(reading);
  return std::move(reading.model);
}

Model read_file(std::function<TextFile()> const& open, std::filesystem::path const& name) {
  Diagnostics diagnostics;
  Model model = read_model(scan_deck(open, name, 1, diagnostics), name, diagnostics);
  diagnostics.throw_errors();
  model.warnings = diagnostics.warnings();
  model.notes = diagnostics.notes();
  release_free_memory();
  return model;
}

}  // namespace

Model read_deck(std::filesystem::path const& path) {
  return read_file([&] { return TextFile(path); }, path);
}

Model read_deck_text(std::string const& text, std::filesystem::path const& name) {
  return read_file([&] { return TextFile::holding(text); }, name);
}

}  // namespace highfill
