highfill_library(highfill_model
  SOURCES
    model/amplitude.cpp
    model/material.cpp
    model/model.cpp
    model/output_request.cpp
    support/machine.cpp
    support/output_file.cpp
    support/text.cpp
    support/text_file.cpp
  LINKS highfill_mesh fmt::fmt)

highfill_library(highfill_deck
  SOURCES
    deck/amplitude_cards.cpp
    deck/assembly.cpp
    deck/boundary_cards.cpp
    deck/card.cpp
    deck/diagnostics.cpp
    deck/initial_cards.cpp
    deck/keywords.cpp
    deck/line_source.cpp
    deck/load_cards.cpp
    deck/material_cards.cpp
    deck/names.cpp
    deck/output_cards.cpp
    deck/read_deck.cpp
    deck/scan.cpp
    deck/section_cards.cpp
    deck/set_cards.cpp
    deck/step_cards.cpp
    deck/validate.cpp
    deck/write_deck.cpp
  LINKS highfill_model)

highfill_library(highfill_solver
  SOURCES
    solver/analysis.cpp
    solver/body.cpp
    solver/damper.cpp
    solver/dynamic_step.cpp
    solver/increments.cpp
    solver/inertia.cpp
    solver/layout.cpp
    solver/loading.cpp
    solver/recorder.cpp
    solver/relaxation.cpp
    solver/rigid_motion.cpp
    solver/static_step.cpp
    solver/step_context.cpp
    solver/supports.cpp
  LINKS highfill_model
  USES highfill_kernels)

highfill_library(highfill_output
  SOURCES
    output/console.cpp
    output/folder.cpp
    output/frames.cpp
    output/hdf5_file.cpp
    output/history.cpp
    output/summary.cpp
  LINKS highfill_model
  USES HDF5::HDF5 spdlog::spdlog nlohmann_json::nlohmann_json)

highfill_library(highfill_site
  SOURCES
    site/read_site.cpp
    site/site_deck.cpp
  LINKS highfill_deck
  USES tomlplusplus::tomlplusplus)

add_executable(highfill
    bench/cube_decks.cpp
    cli/bench.cpp
    cli/check.cpp
    cli/embankment.cpp
    cli/run.cpp
    cli/main.cpp)
target_link_libraries(highfill PRIVATE
  highfill_deck highfill_output highfill_site highfill_solver CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(highfill PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
