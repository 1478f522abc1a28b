# A target joins files that need the same libraries and compiler, so it may span folders.
highfill_library(highfill_model
  SOURCES
    model/amplitude.cpp
    model/initial_state.cpp
    model/material.cpp
    model/model.cpp
    model/nodal_fields.cpp
    model/orientation.cpp
    model/output_request.cpp
    model/strength.cpp
    support/csv_table.cpp
    support/diagnostics.cpp
    support/find_file.cpp
    support/machine.cpp
    support/output_file.cpp
    support/signals.cpp
    support/text.cpp
    support/text_file.cpp
  LINKS highfill_materials highfill_mesh fmt::fmt)

highfill_library(highfill_deck
  SOURCES
    deck/deck_check.cpp
    deck/keyword_table.cpp
    deck/materials/cone_cards.cpp
    deck/materials/creep_cards.cpp
    deck/materials/elasticity_cards.cpp
    deck/materials/law_cards.cpp
    deck/materials/material_cards.cpp
    deck/materials/material_data.cpp
    deck/materials/material_draft.cpp
    deck/materials/material_file.cpp
    deck/materials/triaxial_fit.cpp
    deck/materials/user_cards.cpp
    deck/mesh/assembly.cpp
    deck/mesh/constraint_cards.cpp
    deck/mesh/generation.cpp
    deck/mesh/infinite_elements.cpp
    deck/mesh/mesh_lines.cpp
    deck/mesh/names.cpp
    deck/mesh/outlines.cpp
    deck/mesh/plane_mesh.cpp
    deck/mesh/section_cards.cpp
    deck/mesh/set_cards.cpp
    deck/mesh/write_deck.cpp
    deck/read_deck.cpp
    deck/reading.cpp
    deck/scan.cpp
    deck/steps/amplitude_cards.cpp
    deck/steps/boundary_cards.cpp
    deck/steps/distributed_loads.cpp
    deck/steps/initial_cards.cpp
    deck/steps/lift_stress.cpp
    deck/steps/load_cards.cpp
    deck/steps/output_cards.cpp
    deck/steps/procedure_cards.cpp
    deck/steps/step_cards.cpp
    deck/syntax/card.cpp
    deck/syntax/expression.cpp
    deck/syntax/keywords.cpp
    deck/syntax/line_source.cpp
    deck/syntax/parameters.cpp
    deck/syntax/spelling.cpp
    validation/index_check.cpp
    validation/initial_state_check.cpp
    validation/units_check.cpp
    validation/validate.cpp
  LINKS highfill_user)

highfill_library(highfill_storage
  SOURCES
    storage/binary_file.cpp
    storage/checksum.cpp
    storage/hdf5_driver.cpp
    storage/hdf5_file.cpp
    storage/journalled_file.cpp
  LINKS highfill_model
  USES HDF5::HDF5)
target_include_directories(highfill_storage SYSTEM PRIVATE ${HIGHFILL_XXHASH_DIR})

highfill_library(highfill_user
  SOURCES
    user/arguments.cpp
    user/compile.cpp
    user/condition_calls.cpp
    user/intel_fortran.cpp
    user/job.cpp
    user/material_calls.cpp
    user/point_calls.cpp
    user/point_law.cpp
    user/point_starts.cpp
    user/point_variables.cpp
    user/routines.cpp
    user/staging.cpp
    user/utilities.cpp
  LINKS highfill_storage
  USES Eigen3::Eigen Threads::Threads ${CMAKE_DL_LIBS})
foreach(name aba_param.inc vaba_param.inc omi_for_c.h)
  file(READ ${PROJECT_SOURCE_DIR}/include/highfill/abaqus/${name} ${name})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/include/highfill/abaqus/${name})
endforeach()
configure_file(user/abaqus_includes.hpp.in generated/abaqus_includes.hpp @ONLY)
target_include_directories(highfill_user PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)

highfill_library(highfill_parallel
  SOURCES
    parallel/division.cpp
    parallel/launch.cpp
    parallel/part.cpp
    parallel/ranks.cpp
    parallel/serialization.cpp
    parallel/subdomain.cpp
    parallel/workload.cpp
  LINKS highfill_model)
if(HIGHFILL_MPI)
  target_sources(highfill_parallel PRIVATE parallel/messages_mpi.cpp)
  target_link_libraries(highfill_parallel PRIVATE MPI::MPI_C)
else()
  target_sources(highfill_parallel PRIVATE parallel/messages_alone.cpp)
endif()

# The part of the solver that needs no Kokkos, and so no device compiler.
highfill_library(highfill_solver_host
  SOURCES
    solver/conditions/elimination.cpp
    solver/conditions/face_loads.cpp
    solver/dynamics/diagonal_bound.cpp
    solver/gathered_results.cpp
    solver/memory.cpp
    solver/state/active_set.cpp
    solver/state/archive.cpp
    solver/state/elastic_energy.cpp
    solver/state/far_field.cpp
    solver/state/initial_bending.cpp
    solver/state/layout.cpp
    solver/statics/convergence_monitor.cpp
    solver/statics/factor_search.cpp
    solver/statics/increments.cpp
    solver/statics/preconditioner/aggregates.cpp
    solver/statics/preconditioner/coarse_space.cpp
    solver/statics/preconditioner/coarse_stiffness.cpp
    solver/statics/preconditioner/sparse_factor.cpp
    solver/timetable.cpp
  LINKS highfill_parallel highfill_user
  USES Eigen3::Eigen)

highfill_library(highfill_solver
  SOURCES
    solver/analysis.cpp
    solver/conditions/constraints.cpp
    solver/conditions/dashpots.cpp
    solver/conditions/field_variables.cpp
    solver/conditions/follower_pressure.cpp
    solver/conditions/force_terms.cpp
    solver/conditions/host_motion.cpp
    solver/conditions/loading.cpp
    solver/conditions/omitted_stress.cpp
    solver/conditions/supports.cpp
    solver/conditions/user_loads.cpp
    solver/data_check.cpp
    solver/dynamics/dynamic_step.cpp
    solver/dynamics/inertia.cpp
    solver/dynamics/nodal_bound.cpp
    solver/recorder.cpp
    solver/results.cpp
    solver/runtime.cpp
    solver/solution_warnings.cpp
    solver/state/body.cpp
    solver/state/body_archive.cpp
    solver/state/device_materials.cpp
    solver/state/device_shapes.cpp
    solver/state/exchange.cpp
    solver/state/norms.cpp
    solver/state/savepoint.cpp
    solver/statics/collapse_test.cpp
    solver/statics/conjugate_gradients.cpp
    solver/statics/convergence_test.cpp
    solver/statics/dynamic_relaxation.cpp
    solver/statics/equilibrium.cpp
    solver/statics/equilibrium_problem.cpp
    solver/statics/precision.cpp
    solver/statics/preconditioner/preconditioner.cpp
    solver/statics/rigid_motion.cpp
    solver/statics/static_step.cpp
    solver/statics/strength_reduction.cpp
    solver/statics/thin_mechanism.cpp
    solver/step_context.cpp
  LINKS highfill_solver_host
  USES highfill_kernels)

highfill_library(highfill_output
  SOURCES
    output/chart.cpp
    output/console.cpp
    output/folder.cpp
    output/frames.cpp
    output/history.cpp
    output/summary.cpp
  LINKS highfill_storage
  USES Threads::Threads spdlog::spdlog nlohmann_json::nlohmann_json)

highfill_library(highfill_checkpoint
  SOURCES
    checkpoint/checkpoint_file.cpp
    checkpoint/fingerprint.cpp
    checkpoint/first_fingerprint.cpp
    checkpoint/run_record.cpp
  LINKS highfill_output)

highfill_library(highfill_point
  SOURCES
    point/conditions.cpp
    point/driver.cpp
    point/legs.cpp
    point/matching.cpp
    point/plot.cpp
    point/readings.cpp
  LINKS highfill_output highfill_user
  USES Eigen3::Eigen)

highfill_library(highfill_terrain
  SOURCES
    embankment/earthworks/earthworks.cpp
    embankment/earthworks/site_mesh.cpp
    embankment/earthworks/site_plan.cpp
    embankment/earthworks/terrain.cpp
    embankment/earthworks/valley.cpp
  LINKS highfill_mesh
  USES Qhull::qhull_r)

highfill_library(highfill_layered
  SOURCES
    layered/method/estimate.cpp
    layered/method/ground.cpp
    layered/method/layer_stiffness.cpp
    layered/method/lining.cpp
    layered/method/perturbation.cpp
    layered/method/problem.cpp
    layered/method/series.cpp
    layered/method/soil_law.cpp
    layered/method/strain_grid.cpp
    layered/method/trust.cpp
  LINKS highfill_model
  USES Eigen3::Eigen Threads::Threads)
# Its matrices are large, so it has Eigen's vector code, under a name that keeps that apart from the rest.
target_compile_options(highfill_layered PRIVATE -UEIGEN_DONT_VECTORIZE -DEigen=VectorEigen
  $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-uninitialized>)

highfill_library(highfill_report
  SOURCES
    embankment/verdict/site_findings.cpp
    embankment/verdict/site_guide.cpp
    embankment/verdict/site_sections.cpp
    embankment/verdict/site_tables.cpp
    layered/layered_page.cpp
    layered/layered_tables.cpp
    report/canvas.cpp
    report/page.cpp
    report/pictures.cpp
    report/run_sections.cpp
    report/stored_run.cpp
    run/write_report.cpp
  LINKS highfill_layered highfill_output nlohmann_json::nlohmann_json
  USES PNG::PNG)

highfill_library(highfill_site
  SOURCES
    embankment/earthworks/terrain_file.cpp
    embankment/site.cpp
    embankment/site_file.cpp
    embankment/site_parts.cpp
    embankment/terrain_deck.cpp
    embankment/terrain_guide.cpp
    embankment/terrain_site.cpp
    embankment/valley_site.cpp
    layered/layered_deck.cpp
    layered/layered_file.cpp
    layered/layered_mesh.cpp
    support/toml_keys.cpp
  LINKS highfill_deck highfill_report highfill_terrain
  USES tomlplusplus::tomlplusplus)

highfill_library(highfill_run
  SOURCES
    run/run.cpp
    run/run_files.cpp
    run/run_observer.cpp
  LINKS highfill_checkpoint highfill_deck highfill_report highfill_solver)

# Objects, so that the program and the shared library both get all of them.
add_library(highfill_commands OBJECT
    bench/cube_decks.cpp
    cli/bench.cpp
    cli/check.cpp
    cli/command_line.cpp
    cli/embankment.cpp
    cli/invocation.cpp
    cli/layered.cpp
    cli/point.cpp
    cli/processor_check.cpp
    cli/report.cpp
    cli/run.cpp
    cli/start.cpp)
target_include_directories(highfill_commands PRIVATE ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(highfill_commands PUBLIC highfill_point highfill_run highfill_site PRIVATE CLI11::CLI11)

if(HIGHFILL_LIBRARY)
  add_library(highfill_shared SHARED
    library/job.cpp
    library/job_results.cpp
    library/point_test.cpp)
  target_include_directories(highfill_shared PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_compile_features(highfill_shared PUBLIC cxx_std_17)
  target_compile_options(highfill_shared PRIVATE $<$<CONFIG:Release>:-O1>)
  target_link_libraries(highfill_shared PRIVATE highfill_commands)
  # So that its Kokkos cannot meet that of a program which uses it.
  target_link_options(highfill_shared PRIVATE LINKER:--exclude-libs,ALL)
  set_target_properties(highfill_shared PROPERTIES OUTPUT_NAME highfill EXPORT_NAME highfill
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
endif()

# Where there are two builds of the library, the program goes through it, and the loader chooses.
add_executable(highfill cli/main.cpp)
if(HIGHFILL_AVX512_LIBRARY)
  target_link_libraries(highfill PRIVATE highfill_options highfill_shared)
else()
  target_link_libraries(highfill PRIVATE highfill_commands)
endif()
set_target_properties(highfill PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

# Runs spend little time in these, and they build in half the time.
foreach(target highfill_checkpoint highfill_commands highfill_point highfill_report highfill_run highfill_site)
  target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O1>)
endforeach()
# These gain nothing from -O3, and build a quarter faster without it. nvcc takes only one such flag.
foreach(target highfill_deck highfill_output highfill_parallel highfill_solver)
  if(NOT HIGHFILL_CUDA)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:-O2>)
  endif()
endforeach()

if(HIGHFILL_CUDA)
  highfill_use_nvcc(highfill_solver COMPILE)
  highfill_use_nvcc(highfill LINK)
  highfill_add_cpu_program(highfill)
endif()
