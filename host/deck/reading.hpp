// The second pass over a deck, in which cards become the model. Each function reads one family of keywords.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "host/deck/mesh/names.hpp"
#include "host/deck/scan.hpp"
#include "host/model/model.hpp"

namespace highfill {

/// A card outside the steps, with the instance that it is read for.
struct PlacedCard {
  Card const* card;
  std::string instance;
};

/// One addition to a set: an *NSET or *ELSET card, or else the members that *NODE, *ELEMENT and their like gave it.
struct SetAddition {
  PlacedCard placed{};
  bool of_nodes = false;
  std::string name{};
  std::vector<int> members{};
};

struct Reading {
  Reading(Deck scanned, Diagnostics& log) : deck(std::move(scanned)), diagnostics(log) {}

  Deck deck;
  Diagnostics& diagnostics;
  Model model;
  Names names;
  Mesh outlines;  // elements with fewer dimensions than the model, which meshers write to name its boundaries
  std::vector<PlacedCard> cards;           // the instances' first, then the rest in the deck's order
  std::vector<SetAddition> set_additions;  // in the same order, until the sets are read

  std::vector<Location> element_lines, outline_lines, stress_lines;
  std::map<std::string, int> amplitude_indices;
  std::map<std::string, std::function<Point(Point const&)>> placements;  // of the instances
  bool wants_void_ratio = false, wants_strain = false;                   // as output

  /// Visits the cards of one reader. A Problem with one is recorded, and the rest are still read.
  template <class Visit>
  void for_cards(Reader reader, Visit const& visit) {
    for (PlacedCard const& placed : cards) {
      if (placed.card->is_for(reader)) diagnostics.attempt([&] { visit(*placed.card, placed.instance); });
    }
  }

  /// The card of this keyword that has the NAME which another card's parameter gives.
  Card const& named_card(std::string_view keyword, Card const& user, std::string_view parameter);

  Section const& section_of(Material const& material) const;

  /// From the step that is being read on, or from the first.
  void note_correction(Correction::Part part, std::string const& what);

  IndexSet all_elements();

  /// The text follows "element 12".
  Problem problem_with(int element, std::string const& text) const;

  /// From 0, for the degree of freedom in this field. Throws unless the model's nodes have it.
  int direction_in(Row const& row, int field) const;

 private:
  IndexSet all_elements_;
  std::map<std::string_view, std::multimap<std::string, Card const*>> named_cards_;
};

/// Places the instances, and fills in the model's mesh, the labels and the list of cards.
void assemble_mesh(Reading& reading);
void settle_plane_mesh(Reading& reading);
void read_sets(Reading& reading);
void read_surfaces(Reading& reading);
void read_sections(Reading& reading);
void read_constraints(Reading& reading);
void read_initial_conditions(Reading& reading);
void join_far_field(Reading& reading);
void read_steps(Reading& reading);

/// Again whenever the fields or the requests for output have changed.
void lay_out_materials(Reading& reading);

/// For the elements that the step adds.
void find_lift_stresses(Model const& model, Step& step);

/// With both kinds of user subroutine at hand, a deck that has only dynamic steps takes the VUMAT.
Material read_material(Section const& section, Diagnostics& diagnostics, bool only_dynamic = false);

/// The lines of *FIELD or *TEMPERATURE, or of their initial conditions.
std::vector<FieldSetting> read_field(Card const& card, int field, std::string const& instance, Reading& reading);

/// From 0, or FieldSetting::kTemperature for *TEMPERATURE.
int field_of(Card const& card);

/// Returns whether the card hands its job to this routine, by USER. Throws if the routine is missing.
bool calls_routine(Card const& card, void const* routine, char const* name);

/// The index in the model of the amplitude that the card names, read on first use; else kNoAmplitude.
int amplitude_of(Card const& card, Reading& reading);

/// The integral of an acceleration's amplitude from the start of this step, as a new amplitude of the model.
int running_sum_of(Card const& card, int amplitude, Step const& step, Model& model);

/// Throws if one that the step uses swings so fast that the step would never end.
void check_amplitudes(Card const& head, Step const& step, Model const& model);

/// The last so far that leaves its state to the next; null if there is none.
Step const* last_lasting_step(Model const& model);

bool has_only_explicit_steps(Deck const& deck);

/// Whether the step has *DYNAMIC without EXPLICIT.
bool is_implicit(Section const& step);

/// For a *DYNAMIC card.
bool is_quasi_static(Card const& card);

void read_procedure(Section const& section, Step& step, Reading& reading);

/// What no single card shows: shapes, densities, and initial stress against the yield surfaces.
void check_deck(Reading& reading);

}  // namespace highfill
