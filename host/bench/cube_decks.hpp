// The benchmark's decks: a confined cube of one-point bricks, compressed at a steady rate in a dynamic, finite-strain
// step. Every point of a plastic one yields in every time step.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace highfill {

struct CubeDeck {
  std::string law;
  std::filesystem::path path;
};

/// With at least this many elements, for about this many time steps. With no laws named, for all.
std::vector<CubeDeck> write_cube_decks(std::filesystem::path const& folder, int elements, int steps,
                                       std::vector<std::string> const& laws = {});

/// The static one: a quarter of an elastic block under its weight and a patch of pressure. CalculiX reads it too.
std::filesystem::path write_block_deck(std::filesystem::path const& folder, int elements);

std::vector<std::string> bench_laws();

}  // namespace highfill
