// The parts of the report that any deck gets.
#pragma once

#include "host/report/page.hpp"
#include "host/report/pictures.hpp"
#include "host/report/stored_run.hpp"

namespace highfill {

/// What the axes are called, and where the sections go.
struct Viewpoint {
  std::string x = "x", y = "y", z = "z";
  Vector<double> through{};
  Vector<double> nudge{};  // too small to name, but it keeps a section through a node on the boundary inside the mesh

  /// The mesh itself if it is plane; else its surface and two sections. Each has its caption's end.
  std::vector<std::pair<View, std::string>> views(int dimension) const;
};

/// The node of the elements shown that moves most.
int moving_most(StoredRun const& run, Painter const& painter, std::vector<Vector<double>> const& motion);

void show_contour(Page& page, Painter const& painter, std::vector<std::pair<View, std::string>> const& views,
                  Contour const& contour, std::string const& caption);

/// Stress, plastic strain and materials, in the last frame.
void show_state(Page& page, StoredRun& run, Painter const& painter,
                std::vector<std::pair<View, std::string>> const& views);

/// That of a frame of strength reduction.
void show_mechanism(Page& page, StoredRun& run, int frame, Viewpoint const& names);

void show_history(Page& page, StoredRun const& run);
void show_convergence(Page& page, StoredRun const& run);

}  // namespace highfill
