// The state variables of a law at a point that starts from a given stress and void ratio.
#pragma once

#include <string>

#include "materials/laws.hpp"
#include "materials/material_parameters.hpp"

namespace highfill {

/// How well the law can hold that start. From kAboveCapShear on, it cannot.
enum class InitialFit {
  kInside,
  kSurfaceRaised,  // the cap or the clay's surface was moved out to the stress
  kOutside,        // the first increment will return it to the surface
  kLoose,          // above the UH model's instant compression line
  kAboveCapShear,  // no cap can hold it
  kBeyondTable,    // the table ends too early
  kUnconfined,
  kTooSteep,  // for the UH model
  kNoVoidRatio,
  kNoStiffness,  // a user's routine showed none, or gave up
};

/// The void ratio is 0 if none was given. The state has to be zero beforehand, but for any initial PEEQ.
InitialFit start_law(Law const& law, MaterialParameters const& parameters, Sym<double> const& stress, double void_ratio,
                     double* state);

/// What follows "the stress in element 7 " in a message.
std::string describe(InitialFit fit, MaterialParameters const& parameters, std::string const& material);

/// Horizontal over vertical stress in soil that has just been placed.
double at_rest_coefficient(MaterialParameters const& parameters);

}  // namespace highfill
